import { isJsonStructure, parseExactJson, toText } from '../_sdk/index.ts';

// How values cross between JSON and PostgreSQL. The numbers are the ids of PostgreSQL's built-in types.

const JSON_DEPTH = 100;

/** A plural is the type's array. */
export const TYPE_IDS = {
  boolean: 16,
  smallint: 21,
  smallints: 1005,
  integer: 23,
  integers: 1007,
  bigint: 20,
  bigints: 1016,
  numeric: 1700,
  numerics: 1231,
  text: 25,
  texts: 1009,
  jsonb: 3802,
};

/** Text that was written inside quotes. PostgreSQL reads it as whatever type its place needs, as it would a literal. */
export class Literal {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  toString(): string {
    return this.text;
  }
}

const asText = (value: unknown) => (value instanceof Literal ? value.text : toText(value));

function asJson(value: unknown): string {
  if (value instanceof Literal) return value.text;
  return typeof value === 'string' && isJsonStructure(value) ? value : JSON.stringify(value);
}

/** ISO 8601 with every digit. What that cannot say, such as `infinity` or a year BC, stays as PostgreSQL wrote it. */
function toIso(text: string): string {
  const [, date, time, hours, rest] = /^(\d{4}-\d\d-\d\d) ([\d:.]+)(?:([+-]\d\d)(:\d\d)?)?$/.exec(text) ?? [];
  if (!date) return text;
  const offset = hours ? hours + (rest ?? ':00') : '';
  return `${date}T${time}${offset === '+00:00' ? 'Z' : offset}`;
}

const numberIf = (fits: (number: number) => boolean) => (text: string) => (fits(Number(text)) ? Number(text) : text);

function codec(ids: [number, ...number[]], parse: (text: string) => unknown, serialize = asText) {
  return { to: ids[0], from: ids, parse, serialize };
}

export const types = {
  text: codec([25, 1042, 1043], String),
  boolean: codec([16], (text) => text === 't'),
  bigint: codec([20], numberIf(Number.isSafeInteger)),
  float: codec([700, 701], numberIf(Number.isFinite)),
  time: codec([1184, 1114, 1082], toIso),
  bytea: codec([17], String),
  json: codec([3802, 114], (text) => parseExactJson(text, JSON_DEPTH), asJson),
};

/** The type to name for a value where PostgreSQL cannot tell, as in `concat($1)`. */
export function typeIdOf(value: unknown): number {
  if (typeof value === 'boolean') return TYPE_IDS.boolean;
  if (typeof value === 'number') return TYPE_IDS.numeric;
  return typeof value === 'object' && value !== null && !(value instanceof Literal) ? TYPE_IDS.jsonb : TYPE_IDS.text;
}
