import { childSchema, type FieldSchema } from '../../../workflow/node-type.ts';
import { Code, isFields, isLacking, type Value } from './code.ts';

const escapeBraces = (text: string) => text.replace(/\{{2,}/g, '{{ "$&" }}');

function toTemplate(code: Code, field: FieldSchema | undefined): string {
  const { pieces = [] } = code.facts;
  const texts = pieces.filter((piece) => typeof piece === 'string');
  // n8n pastes values as they are, where a field in parts would encode them. Spaces around a lone template are dropped.
  const canStayApart =
    (field?.templates !== 'parts' || code.facts.isBound) &&
    (texts.some((text) => text.trim() !== '') || pieces.length - texts.length > 1) &&
    !texts.some((text) => text.endsWith('{'));
  if (!canStayApart) return `{{ ${code.text} }}`;
  return pieces.map((piece) => (piece instanceof Code ? `{{ ${piece.text} }}` : escapeBraces(piece))).join('');
}

/** A value as a document holds it: code becomes templates, and text stays text. */
export function toTemplates(value: Value, field?: FieldSchema): unknown {
  if (value instanceof Code) return toTemplate(value, field);
  if (typeof value === 'string') {
    if (field?.templates === 'none' || !value.includes('{{')) return value;
    return field?.templates === 'parts' ? `{{ ${JSON.stringify(value)} }}` : escapeBraces(value);
  }
  // What is inside a field without templates has none either, except for a filter's rules.
  const childOf = (key: string | number) =>
    field?.templates === 'none' && !field.rules ? field : childSchema(field, key);
  if (Array.isArray(value)) return value.map((item, index) => toTemplates(item ?? null, childOf(index)));
  if (!isFields(value)) return value;
  const entries = Object.entries(value).filter(([, member]) => member !== undefined && !isLacking(member));
  return Object.fromEntries(entries.map(([key, member]) => [key, toTemplates(member, childOf(key))]));
}
