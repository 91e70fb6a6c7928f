import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { partition } from './partition.ts';
import { readConditions, readOldConditions } from './rules.ts';

export default defineConverter({
  kinds: ['filter'],
  convert(node) {
    const { parameters } = node;
    const test = (item: Item) =>
      node.version >= 2
        ? readConditions(node, parameters.within('conditions'), item)
        : readOldConditions(node, item, parameters.choice('combineConditions', ['AND', 'OR']) === 'AND');
    return partition(node, test, false).slice(0, 1);
  },
});
