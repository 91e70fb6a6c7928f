import { isTrigger } from '../../../worker/workflow/document.ts';
import type { Edit } from '../../../worker/workflow/edits.ts';
import type { FieldSchema } from '../../../worker/workflow/node-type.ts';
import { useEditor } from '../../draft/store.ts';
import { SchemaForm } from '../../fields/schema-form.tsx';
import { FormScopeContext } from '../../fields/types.ts';
import type { SectionProps } from './node-header.tsx';

const FAILURES = 'If it fails';
const MORE = 'Other settings';

const FOR_STEPS: Record<string, FieldSchema> = {
  onError: {
    title: 'On error',
    enum: ['fail', 'continue', 'branch'],
    labels: { fail: 'Fail the run', continue: 'Go on, with the error as its output', branch: 'Take the port "error"' },
    default: 'fail',
    group: FAILURES,
  },
  retry: {
    title: 'Retries',
    type: 'object',
    properties: {
      attempts: { title: 'Attempts', type: 'integer', default: 3, description: 'With 1, the step is never repeated' },
      delay: { title: 'First delay', widget: 'duration', description: 'It grows with each attempt' },
      on: {
        title: 'Try again after',
        enum: ['transient', 'any'],
        labels: { transient: 'A failure that may pass', any: 'Any failure' },
        default: 'transient',
      },
    },
    group: FAILURES,
  },
  timeout: { title: 'Time limit of an attempt', widget: 'duration', group: FAILURES },
  join: {
    title: 'With several edges leading here',
    enum: ['all', 'any'],
    labels: { all: 'Wait for all of them', any: 'Run on the first' },
    default: 'all',
    group: MORE,
  },
};

const FOR_ALL: Record<string, FieldSchema> = {
  description: { title: 'Description', widget: 'multiline', description: 'Shown on the canvas', group: MORE },
  disabled: { title: 'Disabled', type: 'boolean', default: false, description: 'It does not run', group: MORE },
};

/** What every step has, whatever its type. */
export function NodeSettings({ node, edit }: SectionProps) {
  const properties = isTrigger(node) ? FOR_ALL : { ...FOR_STEPS, ...FOR_ALL };
  const ownFields = useEditor((state) => state.catalogue.get(node.type)?.input.properties);
  const issues = useEditor((state) => state.issues).filter(
    // A wait has a "timeout" of its own, and an issue does not say which one it means.
    ({ node: id, field = '' }) => id === node.id && !(ownFields?.[field] && !Object.hasOwn(node, field)),
  );

  function change(key: string, value: unknown) {
    const set = { [key]: value === properties[key]?.default ? null : value };
    edit({ op: 'updateNode', id: node.id, set } as Edit);
  }

  return (
    <FormScopeContext value={{ issues }}>
      <SchemaForm schema={{ properties }} templates="none" values={node} onChange={change} />
    </FormScopeContext>
  );
}
