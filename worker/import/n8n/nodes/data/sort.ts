import type { Stream } from '../../items/stream.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import { rearrange } from '../../steps/whole-list.ts';
import { js, variable } from '../../syntax/code.ts';
import { fieldReader } from './field-names.ts';

// The Sort step reads numbers in text, and n8n does not, so the order is spelled out.
const COMPARE = `const plain = (value) => (typeof value === 'string' ? value.toLowerCase() : value);
const compare = (a, b) => (plain(a) === plain(b) ? 0 : plain(a) < plain(b) ? -1 : 1);`;

const SHUFFLE = `return input.map((item) => [Math.random(), item]).sort(([a], [b]) => a - b).map(([, item]) => item);`;

export function sort(node: NodeContext): Stream {
  const { parameters } = node;
  if (parameters.choice('type', ['simple', 'random']) === 'random') return rearrange(node, () => SHUFFLE);
  const read = fieldReader(parameters);
  const rows = parameters.rows('sortFieldsUi.sortField');
  if (rows.length === 0) throw new Unconvertible('It names no field to sort by');
  return rearrange(node, (jsonOf) => {
    const comparisons = rows.map((row) => {
      const sides = ['a', 'b'].map((side) => read(jsonOf(variable(side)), row.text('fieldName')));
      if (row.choice('order', ['ascending', 'descending']) === 'descending') sides.reverse();
      return js`compare(${sides[0]}, ${sides[1]})`.text;
    });
    return `${COMPARE}\nreturn input.sort((a, b) => ${comparisons.join(' || ')});`;
  });
}

export default defineConverter({ kinds: ['sort'], seesWholeList: true, convert: sort });
