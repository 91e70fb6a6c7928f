import { CircleCheck, Copy } from 'lucide-react';
import { useGesture } from '../../draft/gesture.ts';
import { Problems } from '../../draft/problems.tsx';
import { useEditor } from '../../draft/store.ts';
import { FormColumn, isWithin } from '../../fields/form-column.tsx';
import { IconButton } from '../../ui/button.tsx';
import { copyText } from '../../ui/code-block.tsx';
import { Disclosure } from '../../ui/disclosure.tsx';
import { Field, Textarea } from '../../ui/field.tsx';
import { onDemand } from '../../ui/on-demand.tsx';
import { Loading } from '../../ui/states.tsx';

const loadFields = () => import('./workflow-fields.tsx');
const OutputField = onDemand(async () => (await loadFields()).OutputField, <Loading />);
const SettingsFields = onDemand(async () => (await loadFields()).SettingsFields, <Loading />);

export function WorkflowInspector() {
  const { description = '', output, settings = {}, nodes } = useEditor((state) => state.document);
  const workflowId = useEditor((state) => state.workflowId);
  const issues = useEditor((state) => state.issues);
  const wanted = useEditor((state) => state.wantedField);
  const { edit, boundary } = useGesture();
  const settingCount = Object.keys(settings).length;
  return (
    <FormColumn boundary={boundary}>
      <div>
        <h2 className="text-base font-semibold">Workflow</h2>
        <p className="flex items-center gap-1 font-mono text-xs text-muted">
          <span className="truncate">{workflowId}</span>
          <IconButton label="Copy the workflow's id" icon={Copy} size="small" onClick={() => copyText(workflowId)} />
        </p>
      </div>
      {nodes.length > 0 && <Problems issues={issues} />}
      {nodes.length > 0 && issues.length === 0 && (
        <p className="flex items-center gap-2 rounded-lg bg-subtle p-2.5 text-muted">
          <CircleCheck aria-hidden className="size-4 shrink-0 text-good" />
          No problems found. Select a step to edit it.
        </p>
      )}
      <Field label="Description">
        {(control) => (
          <Textarea
            {...control}
            value={description}
            placeholder="What it does, and for whom"
            onChange={({ target }) => edit({ op: 'updateWorkflow', set: { description: target.value || null } })}
          />
        )}
      </Field>
      <Disclosure
        title="Output"
        summary={output === undefined ? 'That of the last steps' : 'Custom'}
        opensWhen={isWithin(wanted, 'output')}
      >
        <OutputField edit={edit} />
      </Disclosure>
      <Disclosure
        title="Settings"
        summary={settingCount > 0 ? `${settingCount} set` : 'Defaults'}
        opensWhen={isWithin(wanted, 'settings')}
      >
        <SettingsFields edit={edit} />
      </Disclosure>
    </FormColumn>
  );
}
