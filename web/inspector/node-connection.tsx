import { ConnectionPicker } from '../connections/connection-picker.tsx';
import { useEditor } from '../editor/store.ts';
import type { SectionProps } from './node-header.tsx';

/** A webhook has a secret to keep only when it checks signatures or tokens. */
const needsNone = ({ type, config }: SectionProps['node']) =>
  type === 'trigger/webhook' && ['api-key', 'none', undefined].includes(config.auth as string | undefined);

export function NodeConnection({ node, edit }: SectionProps) {
  const wanted = useEditor((state) => state.catalogue.get(node.type)?.connection);
  const issues = useEditor((state) => state.issues);
  if (!wanted || (needsNone(node) && !node.connection)) return null;
  return (
    <div data-field="connection">
      <ConnectionPicker
        types={wanted.types}
        isRequired={wanted.required}
        value={node.connection}
        problems={issues.flatMap(({ node: id, field, message }) =>
          id === node.id && field === 'connection' ? message : [],
        )}
        onChange={(name) => edit({ op: 'updateNode', id: node.id, set: { connection: name ?? null } })}
      />
    </div>
  );
}
