import { allowsEach } from '../../../worker/workflow/each.ts';
import { limits } from '../../../worker/workflow/limits.ts';
import type { FieldSchema } from '../../../worker/workflow/node-type.ts';
import { useShownIssues } from '../../draft/shown-issues.ts';
import { SchemaForm } from '../../fields/schema-form.tsx';
import { FormScopeContext } from '../../fields/types.ts';
import { Switch } from '../../ui/switch.tsx';
import type { SectionProps } from './node-header.tsx';

const RESULTS = 'Results of the items';

// Written out, since making it from the engine's schema would bring zod into the page.
const EACH: FieldSchema = {
  required: ['items'],
  properties: {
    items: {
      title: 'List',
      type: 'array',
      examples: ['{{ trigger.items }}'],
      description: 'The fields above see item and index. Later steps get results, in the same order',
    },
    concurrency: {
      title: 'Items at a time',
      type: 'integer',
      default: 1,
      templates: 'none',
      description: `Up to ${limits.loopConcurrency}`,
    },
    collect: {
      title: 'Collect',
      widget: 'text',
      description: "What to keep of each item's output. Without it, all is kept",
      templates: 'pass',
      group: RESULTS,
    },
    flatten: {
      title: 'Flatten',
      type: 'boolean',
      description: "Joins the items' lists into one",
      templates: 'none',
      group: RESULTS,
    },
  },
};

/** The switch that runs a step once for each item of a list, and that list. */
export function NodeEach({ node, edit }: SectionProps) {
  const { id, each } = node;
  const issues = useShownIssues().filter((issue) => issue.node === id);
  if (!each && !allowsEach(node)) return null;
  return (
    <div data-field="each" className="grid grid-cols-1 gap-3 border-t pt-3">
      <div className="flex items-center justify-between gap-2 font-medium">
        <label htmlFor={`each-of-${id}`}>Run once for each item</label>
        <Switch
          id={`each-of-${id}`}
          checked={each !== undefined}
          onChange={(isOn) => edit({ op: 'updateNode', id, set: { each: isOn ? {} : null } })}
        />
      </div>
      {each && (
        <FormScopeContext value={{ nodeId: id, issues, items: each.items }}>
          <SchemaForm
            schema={EACH}
            path={['each']}
            values={each}
            onChange={(key, value) => edit({ op: 'updateNode', id, set: { each: { ...each, [key]: value } } })}
          />
        </FormScopeContext>
      )}
    </div>
  );
}
