import { Trash2 } from 'lucide-react';
import { useShownIssues } from '../../draft/shown-issues.ts';
import { useEditor, useEditorStore } from '../../draft/store.ts';
import { isWithin } from '../../fields/form-column.tsx';
import { SchemaForm } from '../../fields/schema-form.tsx';
import { FormScopeContext } from '../../fields/types.ts';
import { IconButton } from '../../ui/button.tsx';
import { CodeBlock } from '../../ui/code-block.tsx';
import { followingPorts } from './following-ports.ts';
import type { SectionProps } from './node-header.tsx';

/** The problems with these are shown by other sections. */
const ELSEWHERE = ['connection', 'retry', 'timeout', 'each'];

/** The fields of a step's type, under the problems that belong to none of them. */
export function NodeConfig({ node, edit }: SectionProps) {
  const { id, config } = node;
  const store = useEditorStore();
  const type = useEditor((state) => state.catalogue.get(node.type));
  const issues = useShownIssues().filter((issue) => issue.node === id);
  const keys = [...Object.keys(type?.input.properties ?? {}), ...ELSEWHERE];
  const general = issues.filter(({ field }) => !keys.some((key) => isWithin(field, key)));

  function change(key: string, value: unknown) {
    const changed = { ...node, config: { ...config, [key]: value } };
    const edgeEdits = followingPorts(node, changed, type, store.getState().document);
    edit({ op: 'updateNode', id, config: { [key]: value } }, ...edgeEdits);
  }

  return (
    <FormScopeContext value={{ nodeId: id, issues, items: node.each?.items }}>
      <ul aria-label="Problems" className="grid grid-cols-1 gap-1.5 empty:hidden">
        {[...new Map(general.map((issue) => [issue.message, issue])).values()].map(({ field = '', message }) => (
          <li key={message} className="flex items-center gap-2 rounded-lg bg-warn/10 p-2.5 text-xs">
            <span className="min-w-0 flex-1 wrap-anywhere">{message}</span>
            {Object.hasOwn(config, field) && (
              <IconButton size="small" label={`Remove "${field}"`} icon={Trash2} onClick={() => change(field, null)} />
            )}
          </li>
        ))}
      </ul>
      {type && <SchemaForm key={node.type} schema={type.input} values={config} onChange={change} />}
      {!type && <CodeBlock label="Kept settings" text={JSON.stringify(config.original ?? config, null, 2)} />}
    </FormScopeContext>
  );
}
