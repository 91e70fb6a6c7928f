import { Trash2 } from 'lucide-react';
import type { WorkflowNode } from '../../worker/workflow/document.ts';
import type { Issue } from '../../worker/workflow/issues.ts';
import { useEditor, useEditorStore } from '../editor/store.ts';
import { IconButton } from '../ui/button.tsx';
import { Field, Input, Textarea } from '../ui/field.tsx';
import { NodeIcon } from '../ui/node-icon.tsx';
import { isAboutField, SchemaForm, ValueInput } from './schema-form.tsx';
import { WebhookAddress } from './webhook-address.tsx';

function Problems({ issues }: { issues: Issue[] }) {
  const store = useEditorStore();
  return (
    <ul aria-label="Problems" className="grid gap-1 text-xs empty:hidden">
      {issues.map(({ node, field, message }) => (
        <li key={`${node} ${field} ${message}`}>
          <button
            type="button"
            className="w-full rounded-md bg-warn/10 p-2 text-left"
            onClick={() => store.setState({ selectedId: node })}
          >
            {node && <span className="font-mono font-medium">{node}: </span>}
            {message}
          </button>
        </li>
      ))}
    </ul>
  );
}

function NodeInspector({ node }: { node: WorkflowNode }) {
  const { id } = node;
  const type = useEditor((state) => state.catalogue.get(node.type));
  const issues = useEditor((state) => state.issues).filter((issue) => issue.node === id);
  const edit = useEditor((state) => state.edit);
  const fieldKeys = Object.keys(type?.input.properties ?? {});
  return (
    <>
      <div className="flex items-center gap-3">
        <NodeIcon type={type} />
        <div className="min-w-0 flex-1">
          <h2 className="font-semibold">{type?.label ?? node.type}</h2>
          <p className="text-xs text-muted">{type?.description}</p>
        </div>
        <IconButton label="Delete step" icon={Trash2} onClick={() => edit({ op: 'removeNode', id })} />
      </div>
      <Problems issues={issues.filter((issue) => !fieldKeys.some((key) => isAboutField(issue, key)))} />
      <Field label="Label">
        {(control) => (
          <Input
            {...control}
            maxLength={500}
            value={node.label ?? ''}
            placeholder={type?.label}
            onChange={({ target }) => edit({ op: 'updateNode', id, set: { label: target.value || null } })}
          />
        )}
      </Field>
      {type && (
        <SchemaForm
          schema={type.input}
          values={node.config}
          issues={issues}
          onChange={(key, value) => edit({ op: 'updateNode', id, config: { [key]: value } })}
        />
      )}
      {node.type === 'trigger/webhook' && <WebhookAddress node={node} />}
    </>
  );
}

function WorkflowInspector() {
  const { description = '', output } = useEditor((state) => state.document);
  const issues = useEditor((state) => state.issues);
  const edit = useEditor((state) => state.edit);
  return (
    <>
      <Problems issues={issues} />
      <Field label="Description">
        {(control) => (
          <Textarea
            {...control}
            value={description}
            onChange={({ target }) => edit({ op: 'updateWorkflow', set: { description: target.value || null } })}
          />
        )}
      </Field>
      <Field label="Output" hint="The run's result. Without it, the result is the outputs of the last steps that ran">
        {(control) => (
          <ValueInput
            control={control}
            schema={{}}
            value={output}
            onChange={(value) => edit({ op: 'updateWorkflow', set: { output: value } })}
          />
        )}
      </Field>
    </>
  );
}

export function Inspector() {
  const node = useEditor(({ document, selectedId }) => document.nodes.find(({ id }) => id === selectedId));
  return (
    <div className="grid grid-cols-1 gap-4 p-4">
      {node ? <NodeInspector key={node.id} node={node} /> : <WorkflowInspector />}
    </div>
  );
}
