import type { Parameters } from '../../source/parameters.ts';
import { member, memberAt, type Value } from '../../syntax/code.ts';

/** A list of field names, which is text with commas, or in the Item Lists node rows of {fieldName}. */
export function fieldNames(parameters: Parameters, name: string): string[] {
  const rows = parameters.rows(`${name}.fields`);
  return rows.length > 0 ? rows.map((row) => row.text('fieldName')) : parameters.names(name);
}

/** Reads a field by its name, in which dots lead inside unless the node says otherwise. */
export function fieldReader(parameters: Parameters): (json: Value, name: string) => Value {
  return parameters.flag('options.disableDotNotation') ? member : memberAt;
}
