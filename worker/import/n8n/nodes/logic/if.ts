import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { partition } from './partition.ts';
import { readConditions, readOldConditions } from './rules.ts';

export default defineConverter({
  kinds: ['if'],
  convert(node) {
    const { parameters } = node;
    const test = (item: Item) =>
      node.version >= 2
        ? readConditions(node, parameters.within('conditions'), item)
        : readOldConditions(node, item, parameters.choice('combineOperation', ['all', 'any']) === 'all');
    return partition(node, test, node.isConnected(1));
  },
});
