import { readJsonText } from '../../../fields/json-text.ts';

/** Reads JSON that was typed or pasted, in which braces are never a template. Nothing at all is an empty object. */
export function parseTyped(text: string): unknown {
  const { value = {}, error } = readJsonText(text, false);
  if (value === text) throw new Error(`This is not JSON: ${error ?? 'text needs double quotes around it'}`);
  return value;
}

export const toTyped = (value: unknown) => JSON.stringify(value, null, 2);
