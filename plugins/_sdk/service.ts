import { z } from 'zod';
import { ActionError } from './errors.ts';
import { type FieldOptions, field } from './fields.ts';

/** What every service's connection holds. */
export interface Service {
  apiKey: string;
  baseUrl: string;
}

/** The fields of a service's connection. Add others with `extend`. */
export function serviceFields(vendorUrl: string, keyTitle: string, keyOptions?: FieldOptions) {
  return z.object({
    apiKey: field
      .secret(keyTitle, keyOptions)
      .regex(/^[ -~]*$/, 'A key is one line of plain characters. Copy it again'),
    baseUrl: z
      .url({ protocol: /^https?$/ })
      .meta({ title: 'Base URL', description: 'The key is sent to this origin alone', group: 'Advanced' })
      .default(vendorUrl),
  });
}

/** A connection's `authorize` for `Authorization: Bearer`. */
export function bearer<Values extends Service>({ apiKey }: Values, { headers }: { headers: Headers }): void {
  headers.set('authorization', `Bearer ${apiKey}`);
}

/** The text at a dotted path of a body whose shape is not known, such as `errors.0.message`. */
export function textAt(body: unknown, path: string): string | undefined {
  const step = (value: unknown, key: string): unknown =>
    typeof value === 'object' && value !== null ? Reflect.get(value, key) : undefined;
  const found = path.split('.').reduce(step, body);
  return typeof found === 'string' && found !== '' ? found : undefined;
}

/** A part of an answer that may be missing. It is then null, which a template can put in text. */
export const maybe = <Schema extends z.ZodType>(schema: Schema) => schema.nullable().default(null);

/** Leaves out what a form left empty, so that it is not sent as a value. */
export function withoutBlanks<Fields extends object>(fields: Fields): Partial<Fields> {
  return Object.fromEntries(
    Object.entries(fields).filter(([, value]) => value !== undefined && value !== ''),
  ) as Partial<Fields>;
}

/** Checks the part of an answer that an envelope held, once the envelope has said that all went well. */
export function parseAnswer<Schema extends z.ZodType>(service: string, value: unknown, schema: Schema) {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  throw new ActionError(
    `${service} gave an answer that was not expected, at "${issue?.path.join('.')}": ${issue?.message}`,
  );
}
