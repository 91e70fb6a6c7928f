import { settingsSchema, type WorkflowDocument } from '../../worker/workflow/document.ts';
import type { Edit } from '../../worker/workflow/edits.ts';
import { toFieldSchema } from '../../worker/workflow/node-type.ts';
import { useEditor } from '../editor/store.ts';
import { SchemaForm } from './schema-form.tsx';

const SETTINGS = toFieldSchema(settingsSchema, 'input');

export function OutputField({ edit }: { edit(edit: Edit): void }) {
  const output = useEditor((state) => state.document.output);
  return (
    <SchemaForm
      schema={{ properties: { output: { title: 'Result' } } }}
      values={{ output }}
      issues={[]}
      onChange={(_, value) => edit({ op: 'updateWorkflow', set: { output: value } })}
    />
  );
}

export function SettingsFields({ edit }: { edit(edit: Edit): void }) {
  const settings = useEditor((state) => state.document.settings);
  return (
    <SchemaForm
      schema={SETTINGS}
      values={settings ?? {}}
      issues={[]}
      onChange={(key, value) =>
        edit({ op: 'updateWorkflow', set: { settings: { ...settings, [key]: value } as WorkflowDocument['settings'] } })
      }
    />
  );
}
