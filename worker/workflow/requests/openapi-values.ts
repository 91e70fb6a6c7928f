import type { JsonObject } from '../json.ts';
import { asLiteral, mapTexts, reference } from './draft.ts';
import { entriesOf, listOf, type OpenApiDocument } from './openapi-document.ts';

/** Schemas refer to themselves and to each other, so reading one stops at these. */
const MOST_MERGED = 100;
const MOST_FIELDS = 200;
const MOST_DEPTH = 4;

export interface SchemaField {
  name: string;
  schema: JsonObject;
  isRequired: boolean;
}

/** The fields that a request may send of an object. Of several alternatives, those of the first count. */
export function fieldsOf(document: OpenApiDocument, schema: unknown): SchemaField[] {
  const properties = new Map<string, JsonObject>();
  const required = new Set<unknown>();
  const parts = [schema];
  for (const written of parts) {
    const part = document.resolve(written);
    for (const [name, field] of entriesOf(part.properties))
      properties.set(name, { ...document.resolve(field), ...properties.get(name) });
    for (const name of listOf(part.required)) required.add(name);
    const further = [...listOf(part.allOf), ...listOf(part.oneOf ?? part.anyOf).slice(0, 1)];
    parts.push(...further.slice(0, MOST_MERGED - parts.length));
  }
  return [...properties]
    .filter(([, field]) => field.readOnly !== true)
    .map(([name, field]) => ({ name, schema: field, isRequired: required.has(name) }));
}

/** Makes the values of a draft. An example is never one, since a run would then send it as if it were meant. */
export class ValueMaker {
  /** The inputs that became templates. */
  readonly templated = new Set<string>();
  readonly #document: OpenApiDocument;
  #fields = 0;

  constructor(document: OpenApiDocument) {
    this.#document = document;
  }

  /** The schema's only value or its default, else an object of its required fields, else a template. */
  valueFor(schema: JsonObject, path: string[]): unknown {
    const choices = listOf(schema.enum);
    const fixed = schema.const ?? (choices.length === 1 ? choices[0] : schema.default);
    if (['string', 'number', 'boolean'].includes(typeof fixed) && fixed !== '') return mapTexts(fixed, asLiteral);
    const hasRoom = path.length < MOST_DEPTH && this.#fields++ < MOST_FIELDS;
    const required = hasRoom ? fieldsOf(this.#document, schema).filter(({ isRequired }) => isRequired) : [];
    if (required.length === 0) return this.templateFor(path);
    return Object.fromEntries(
      required.map((field) => [field.name, this.valueFor(field.schema, [...path, field.name])]),
    );
  }

  templateFor(path: string[]): string {
    this.templated.add(path.join('.'));
    return reference('trigger', ...path);
  }
}
