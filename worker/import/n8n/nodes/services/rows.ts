import type { Parameters } from '../../source/parameters.ts';
import type { Item } from '../../steps/item.ts';
import { type Value, withoutFields } from '../../syntax/code.ts';

/** The row that a node for a table writes: its item as it is, or the fields that it lists. */
export function rowOf(parameters: Parameters, item: Item, nameKey: string, prefix = ''): Value {
  if (parameters.choice('dataToSend', ['defineBelow', 'autoMapInputData']) === 'autoMapInputData')
    return withoutFields(item.json, parameters.names('inputsToIgnore'));
  const rows = parameters.rows('fieldsUi.fieldValues');
  return Object.fromEntries(rows.map((row) => [prefix + row.text(nameKey), item.value(row.raw('fieldValue', ''))]));
}
