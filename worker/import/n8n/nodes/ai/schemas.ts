import { isObject } from '../../../../workflow/json.ts';
import type { Parameters } from '../../source/parameters.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import { type Code, type Fields, js, present, type Value } from '../../syntax/code.ts';

function schemaLike(example: unknown, areRequired: boolean): Fields {
  if (Array.isArray(example))
    return { type: 'array', items: example.length > 0 ? schemaLike(example[0], areRequired) : {} };
  if (!isObject(example)) return example === null ? {} : { type: typeof example };
  const properties = Object.fromEntries(
    Object.entries(example).map(([key, value]) => [key, schemaLike(value, areRequired)]),
  );
  return { type: 'object', properties, required: areRequired ? Object.keys(example) : undefined };
}

function fixedJson(parameters: Parameters, name: string, fallback: string): unknown {
  try {
    return JSON.parse(parameters.text(name) || fallback);
  } catch (error) {
    if (error instanceof SyntaxError) throw new Unconvertible(`"${name}" is not valid JSON`);
    throw error;
  }
}

/** A JSON Schema that is written out, or made from an example. */
export function schemaIn(parameters: Parameters, isManual: boolean, areRequired: boolean): Fields {
  if (!isManual)
    return schemaLike(fixedJson(parameters, 'jsonSchemaExample', '{"state": "", "cities": [""]}'), areRequired);
  const schema = fixedJson(parameters, parameters.has('jsonSchema') ? 'jsonSchema' : 'inputSchema', '');
  if (!isObject(schema) || !('type' in schema || 'properties' in schema))
    throw new Unconvertible('Its schema is no JSON Schema');
  const { $schema: _, ...rest } = schema;
  return rest as Fields;
}

/** A step's answer is an object, so any other kind of value is asked for inside one. */
export function asAnswer(schema: Fields): { schema: Fields; read(output: Code): Value } {
  if ((schema.type ?? 'object') === 'object') return { schema, read: (output) => present(js`${output}.object`) };
  return {
    schema: { type: 'object', properties: { output: schema }, required: ['output'] },
    read: (output) => js`${output}.object.output`,
  };
}

/** What the output parser of a node asks for. A step here checks and mends answers by itself, so a parser needs no model. */
export function parserOf(node: NodeContext, user = node.source): ReturnType<typeof asAnswer> | undefined {
  const [parser] = node.attached('ai_outputParser', user);
  if (!parser) {
    if (user.parameters.hasOutputParser)
      node.note('attention', 'It asks for an output parser, and none is attached, so its answer is text');
    return undefined;
  }
  const { source, parameters } = parser;
  for (const model of node.attached('ai_languageModel', source))
    model.parameters.ignore(...Object.keys(model.source.parameters));
  parameters.ignore('autoFix', 'customizeRetryPrompt', 'prompt', 'options.prompt');
  if (source.kind === 'lc.outputParserAutofixing') return parserOf(node, source);
  if (source.kind !== 'lc.outputParserStructured')
    throw new Unconvertible(`Its parser "${source.name}" has no counterpart here`);
  const isManual = source.typeVersion < 1.2 || parameters.choice('schemaType', ['fromJson', 'manual']) === 'manual';
  return asAnswer(schemaIn(parameters, isManual, source.typeVersion >= 1.3));
}
