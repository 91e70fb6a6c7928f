import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import { aggregate, takesWholeItems } from './aggregate.ts';
import { limit } from './limit.ts';
import { removeDuplicates } from './remove-duplicates.ts';
import { sort } from './sort.ts';
import { splitOut } from './split-out.ts';
import { summarize } from './summarize.ts';

const gather = (node: NodeContext) => aggregate(node, takesWholeItems(node));
const OPERATIONS = {
  splitOutItems: splitOut,
  aggregateItems: gather,
  concatenateItems: gather,
  limit,
  removeDuplicates,
  sort,
  summarize,
};
type Operation = keyof typeof OPERATIONS;

/** The one node that those for lists used to be. */
export default defineConverter({
  kinds: ['itemLists'],
  seesWholeList: (parameters) => parameters.raw('operation', 'splitOutItems') !== 'splitOutItems',
  convert: (node) =>
    OPERATIONS[node.parameters.choice('operation', ['splitOutItems', ...(Object.keys(OPERATIONS) as Operation[])])](
      node,
    ),
});
