import type { JsonObject } from '../../../workflow/json.ts';
import type { FieldSchema } from '../../../workflow/node-type.ts';
import { coerce } from '../../../workflow/template/coerce.ts';
import type { ActionMapping } from '../source/actions.ts';
import { descend, envelopedOutput, stepNamed } from '../source/outputs.ts';
import { toJsonSchema } from '../source/schema-fields.ts';
import { toJsonValue } from '../text/json.ts';
import type { Piece } from '../text/references.ts';
import { literalOf, toTemplate, toTextTemplate, toValueTemplate } from '../text/templates.ts';
import { type Converter, type Step, Unconvertible } from './step.ts';

/** Every old setting was text. The field's schema here says what it has to become. */
function toFieldValue(pieces: Piece[], field: FieldSchema, key: string): unknown {
  if (field.type === 'string' && !field.enum) return toTemplate(pieces);
  if (field.type === undefined) return toTextTemplate(pieces);
  const isList = field.widget === 'list';
  if (field.type === 'object' || (field.type === 'array' && !isList)) {
    const value = toJsonValue(pieces);
    if (value === undefined) throw new Unconvertible(`"${key}" is not JSON`);
    return coerce(value, field);
  }
  const template = toValueTemplate(pieces);
  if (literalOf(pieces) === undefined) return template;
  return (isList && /^\s*\[/.test(template) && toJsonValue(pieces)) || coerce(template.trim(), field);
}

function configOf(step: Step, { fields, defaults = {} }: ActionMapping, input: FieldSchema): JsonObject {
  const config: JsonObject = {};
  for (const [key, name] of Object.entries(fields)) {
    const field = input.properties?.[name] ?? {};
    if (field.widget === 'schema') {
      // The schema stayed stored after the format went back to text.
      const schema = step.text(key);
      if (step.text('aiFormat') === 'object' && schema) config[name] = toJsonSchema(schema);
      continue;
    }
    const fallback = defaults[key];
    const pieces = step.pieces(key) ?? (input.required?.includes(name) ? step.inherited(key) : undefined);
    if (pieces || fallback) config[name] = toFieldValue(pieces ?? [fallback ?? ''], field, key);
  }
  return config;
}

/** Settings that were stored and never sent. */
const ONCE_IGNORED = ['ticketPriority', 'emailTopicId'];

export const actionConverter = (mapping: ActionMapping): Converter => ({
  convert(step) {
    const { kind: type } = step.node;
    const input = step.conversion.catalogue.get(type)?.input;
    if (!input) throw new Unconvertible(`The plugin that has "${type}" is not installed`);
    for (const key of ONCE_IGNORED) {
      if (key in mapping.fields && step.text(key)) step.note('attention', `"${key}" was never sent. It now is`);
    }
    const config = configOf(step, mapping, input);
    if (type === 'ai-gateway/generate-image') config.size = '1024x1024';
    if (type === 'firecrawl/search' && step.text('scrapeOptions')) config.scrape = true;
    return { type, config };
  },

  output({ node }, reader) {
    const { at } = envelopedOutput(node.id, mapping.envelope, mapping.renamed);
    return {
      list: mapping.list && descend(stepNamed(node.id), [mapping.list]),
      at(keys) {
        if (mapping.renamed?.base64 && keys[0] === 'base64')
          reader.note('attention', `The image of "${node.name}" is now a file, and no longer base64 text`);
        return at(keys);
      },
    };
  },
});
