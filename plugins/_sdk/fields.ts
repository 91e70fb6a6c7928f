import { z } from 'zod';
import { fileSchema } from './files.ts';
import { Interpolated, renderHtml, renderUrl } from './interpolated.ts';

export interface FieldOptions {
  description?: string;
  /** Shown as the placeholder. */
  example?: unknown;
  /** The field applies only while each named field has one of these values. */
  showWhen?: Record<string, unknown[]>;
  /** The title of a collapsed section of the form. */
  group?: string;
  /** For a connection's setting that has no say in where its secrets go. Changing any other means entering them again. */
  keepsSecrets?: boolean;
}

function hints(title: string, { example, ...options }: FieldOptions = {}, own: Record<string, unknown> = {}) {
  return { title, ...options, ...(example !== undefined && { examples: [example] }), ...own };
}

function rendered(render: (parts: Interpolated) => string) {
  return z.preprocess((value) => (value instanceof Interpolated ? render(value) : value), z.string().min(1));
}

function splitCommas(value: unknown): unknown {
  return typeof value === 'string' ? value.split(',').flatMap((item) => item.trim() || []) : value;
}

/** Zod schemas that also tell the editor how to show them. Any other zod schema works too, with a plain form. */
export const field = {
  text: (title: string, options?: FieldOptions) => z.string().meta(hints(title, options)),
  multiline: (title: string, options?: FieldOptions) => z.string().meta(hints(title, options, { widget: 'multiline' })),
  number: (title: string, options?: FieldOptions) => z.number().meta(hints(title, options)),
  boolean: (title: string, options?: FieldOptions) => z.boolean().meta(hints(title, options)),
  select: <const Values extends readonly [string, ...string[]]>(
    title: string,
    values: Values,
    options?: FieldOptions,
  ) => z.enum(values).meta(hints(title, options)),
  /** Any JSON value. */
  json: (title: string, options?: FieldOptions) => z.unknown().meta(hints(title, options, { widget: 'json' })),
  keyValue: (title: string, options?: FieldOptions) =>
    z.record(z.string(), z.unknown()).meta(hints(title, options, { widget: 'key-value' })),
  /** A list of texts. Text with commas is taken for one too. */
  list: (title: string, options?: FieldOptions) =>
    z.preprocess(splitCommas, z.array(z.string())).meta(hints(title, options, { widget: 'list' })),
  /** Text that the editor offers choices for, from the action's `options` of the same name. */
  remoteSelect: (title: string, options?: FieldOptions) =>
    z.string().meta(hints(title, options, { widget: 'remote-select' })),
  /** The name or path of a field that the items of a list have. The editor offers those of the field `list`. */
  itemField: (title: string, list: string, options?: FieldOptions) =>
    z.string().meta(hints(title, options, { widget: 'item-field', list })),
  /** A JSON Schema, which the editor builds field by field. */
  schema: (title: string, options?: FieldOptions) =>
    z.record(z.string(), z.unknown()).meta(hints(title, options, { widget: 'schema', templates: 'none' })),
  /** Source code, in which braces are not templates. */
  code: (title: string, language: string, options?: FieldOptions) =>
    z.string().meta(hints(title, options, { widget: 'code', language, templates: 'none' })),
  /** A JavaScript expression without braces, for `context.evaluateEach`. */
  expression: (title: string, options?: FieldOptions) =>
    z
      .string()
      .min(1)
      .meta(
        hints(
          title,
          { description: 'JavaScript that sees item, index and input', ...options },
          { widget: 'expression', templates: 'none' },
        ),
      ),
  /** Such an expression, or a group of rules whose templates see `item` and `index`. Pass on the field `input` with it. */
  itemCondition: (title: string, options?: FieldOptions) =>
    z
      .union([z.string().min(1), z.record(z.string(), z.unknown())])
      .meta(hints(title, options, { widget: 'expression', templates: 'none', rules: true })),
  file: (title: string, options?: FieldOptions) => fileSchema.meta(hints(title, options, { widget: 'file' })),
  /** Templates' values are percent-encoded, except one that opens the URL. */
  url: (title: string, options?: FieldOptions) =>
    rendered(renderUrl).meta(hints(title, options, { templates: 'parts' })),
  /** Templates' values are escaped. A template alone is taken as finished HTML. */
  html: (title: string, options?: FieldOptions) =>
    rendered((parts) => (parts.alone ? parts.join() : renderHtml(parts))).meta(
      hints(title, options, { widget: 'multiline', templates: 'parts' }),
    ),
  /** Any value. Text that holds templates arrives as an `Interpolated`, for the action to encode. */
  parts: (title: string, widget: string, options?: FieldOptions) =>
    z.unknown().meta(hints(title, options, { widget, templates: 'parts' })),
  /** For connections: stored encrypted, never shown again, and masked wherever it turns up. */
  secret: (title: string, options?: FieldOptions) =>
    z
      .string()
      .trim()
      .min(1)
      .meta(hints(title, options, { secret: true })),
};
