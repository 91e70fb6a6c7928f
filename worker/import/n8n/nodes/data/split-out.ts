import type { Stream } from '../../items/stream.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { perItem } from '../../steps/per-item.ts';
import { js, keysOf, member, type Value, variable, withFields, withoutFields } from '../../syntax/code.ts';
import { fieldNames, fieldReader } from './field-names.ts';

/** The item without the field that is split, however deep that is. */
function without(json: Value, [key = '', ...rest]: string[]): Value {
  return rest.length === 0
    ? withoutFields(json, [key])
    : withFields(json, { [key]: without(js`${member(json, key)} ?? {}`, rest) });
}

export function splitOut(node: NodeContext): Stream {
  const { parameters } = node;
  const read = fieldReader(parameters);
  const names = parameters.names('fieldToSplitOut').map((name) => name.replace(/^\$json\./, ''));
  const destinations = parameters.names('options.destinationFieldName');
  const include = parameters.choice('include', ['noOtherFields', 'allOtherFields', 'selectedOtherFields']);
  const selected = fieldNames(parameters, 'fieldsToInclude');
  const keepsFiles = parameters.flag('options.includeBinary');
  const [name] = names;
  if (name === undefined || name === '$binary')
    throw new Unconvertible(name ? 'It splits files into items' : 'It names no field to split');
  const keyOf = (index: number) => destinations[index] ?? names[index] ?? '';

  function entriesOf(item: Item): Value {
    const entry = variable('entry');
    const lists = names.map((field) => js`splitItems(${read(item.json, field)})`);
    if (include === 'noOtherFields' && names.length === 1 && destinations.length === 0)
      return js`splitItems(${read(item.json, keyOf(0))}, ${name})`;
    const others = {
      noOtherFields: () => ({}),
      allOtherFields: () => names.reduce((json, field) => without(json, keysOf(field)), item.json),
      selectedOtherFields: () => Object.fromEntries(selected.map((field) => [field, read(item.json, field)])),
    }[include]();
    if (names.length === 1) return js`${lists[0]}.map((entry) => ${withFields(others, { [keyOf(0)]: entry })})`;
    const fields = Object.fromEntries(lists.map((list, index) => [keyOf(index), js`${list}[at]`]));
    return js`Array.from({ length: Math.max(...${lists}.map((list) => list.length)) }, (_, at) => ${withFields(others, fields)})`;
  }

  return perItem(node, {
    type: 'data/set',
    config: (item) => ({ value: entriesOf(item) }),
    gives: (list, item) => ({ list, each: (json) => ({ json, binary: keepsFiles ? item.slots.binary : undefined }) }),
    pin: (items) => items,
  });
}

export default defineConverter({ kinds: ['splitOut'], convert: splitOut });
