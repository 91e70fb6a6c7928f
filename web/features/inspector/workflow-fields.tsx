import { queryOptions, useQuery } from '@tanstack/react-query';
import type { WorkflowDocument } from '../../../worker/workflow/document.ts';
import type { Edit } from '../../../worker/workflow/edits.ts';
import type { FieldSchema } from '../../../worker/workflow/node-type.ts';
import { inBackground } from '../../draft/background.ts';
import { useEditor } from '../../draft/store.ts';
import { SchemaForm } from '../../fields/schema-form.tsx';
import { FormScopeContext } from '../../fields/types.ts';
import { LoadFailed, Loading } from '../../ui/states.tsx';

const OUTPUT: FieldSchema = {
  properties: {
    output: { title: 'Result of a run', description: 'Without it, the outputs of the last steps that ran, by id' },
  },
};

/** Settings are read before there is a run, so only free text among them can be a template. */
function withoutTemplates(schema: FieldSchema): FieldSchema {
  if (schema.type === 'string' && !schema.widget) return { templates: 'lazy', ...schema };
  const fields = Object.entries(schema.properties ?? {}).map(([key, field]) => [key, withoutTemplates(field)]);
  return { ...schema, templates: 'none', ...(schema.properties && { properties: Object.fromEntries(fields) }) };
}

const settingsFormQuery = queryOptions({
  queryKey: ['settings-form'],
  queryFn: async () => withoutTemplates(await inBackground('describeSettings', undefined)),
  staleTime: 'static',
});

const useOwnIssues = () => useEditor((state) => state.issues).filter(({ node }) => node === undefined);

export function OutputField({ edit }: { edit(edit: Edit): void }) {
  const output = useEditor((state) => state.document.output);
  return (
    <FormScopeContext value={{ issues: useOwnIssues() }}>
      <SchemaForm
        schema={OUTPUT}
        values={{ output }}
        onChange={(_, value) => edit({ op: 'updateWorkflow', set: { output: value } })}
      />
    </FormScopeContext>
  );
}

export function SettingsFields({ edit }: { edit(edit: Edit): void }) {
  const settings = useEditor((state) => state.document.settings) ?? {};
  const issues = useOwnIssues();
  const { data: schema, error, refetch } = useQuery(settingsFormQuery);
  if (!schema) return error ? <LoadFailed error={error} retry={refetch} /> : <Loading />;

  function change(key: string, value: unknown) {
    const entries = Object.entries({ ...settings, [key]: value }).filter(([, kept]) => kept !== undefined);
    const changed: WorkflowDocument['settings'] = entries.length > 0 ? Object.fromEntries(entries) : undefined;
    edit({ op: 'updateWorkflow', set: { settings: changed } });
  }

  return (
    <FormScopeContext value={{ issues, seesOnlyTrigger: true }}>
      <SchemaForm schema={schema} path={['settings']} values={settings} onChange={change} />
    </FormScopeContext>
  );
}
