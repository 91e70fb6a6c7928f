import { parse } from 'acorn';
import { z } from 'zod';
import { checkCondition } from '../builtins/condition.ts';
import type { WorkflowNode } from '../document.ts';
import { DURATION_HINT, parseDuration } from '../duration.ts';
import { describeSchemaIssue, type Issue } from '../issues.ts';
import { formatPath, isObject, valueAt } from '../json.ts';
import { limits } from '../limits.ts';
import { childSchema, type FieldSchema, isFieldShown, type NodeType } from '../node-type.ts';
import { coerce } from '../template/coerce.ts';
import { findTemplates } from '../template/find.ts';
import { parseItemExpression } from '../template/item-expression.ts';
import { didYouMean } from './suggest.ts';

const checkers = new WeakMap<FieldSchema, z.ZodType>();

// Built from the JSON Schema, because the browser validates too and never has a plugin's code.
function checkerFor(schema: FieldSchema): z.ZodType {
  let checker = checkers.get(schema);
  if (!checker) {
    checker = z.fromJSONSchema(schema as z.core.JSONSchema.JSONSchema);
    checkers.set(schema, checker);
  }
  return checker;
}

const schemaAt = (schema: FieldSchema, path: PropertyKey[]) =>
  path.reduce<FieldSchema | undefined>(
    (outer, key) => childSchema(outer, typeof key === 'number' ? key : String(key)),
    schema,
  );

export function* checkFields(
  { id, config }: Pick<WorkflowNode, 'id' | 'config'>,
  { input }: Pick<NodeType, 'input'>,
): Generator<Issue> {
  const fields = input.properties ?? {};
  for (const key of Object.keys(config)) {
    if (Object.hasOwn(fields, key)) continue;
    const fix = didYouMean(key, Object.keys(fields)) || 'Remove it';
    yield { node: id, field: key, severity: 'warning', message: `This node has no field "${key}". ${fix}` };
  }

  const values = coerce(config, input);
  for (const issue of checkerFor(input).safeParse(values).error?.issues ?? []) {
    const field = fields[String(issue.path[0])];
    if (field && !isFieldShown(field, input, config)) continue;
    // A template's value is not known until the step runs, where it is checked again.
    const value = valueAt(config, issue.path);
    const isTemplated = typeof value === 'string' || issue.code === 'invalid_union';
    if (field?.templates !== 'none' && isTemplated && findTemplates(value).length > 0) continue;
    const hint =
      issue.code === 'invalid_format' && issue.format === 'regex' && schemaAt(input, issue.path)?.patternHint;
    const problem = describeSchemaIssue(hint ? { ...issue, message: hint } : issue, values);
    const isDuration = field?.widget === 'duration' && value !== undefined;
    const message = isDuration ? `${JSON.stringify(value)} is not a duration. ${DURATION_HINT}` : problem;
    yield {
      node: id,
      field: formatPath(issue.path),
      message: value === undefined ? `${message}. Give it a value` : message,
    };
  }
}

/** A field that only some choices need, such as the parameter of paging by cursor, cannot be in `required`. */
function* checkNeededFields(node: string, values: unknown, schema: FieldSchema, path: string[] = []): Generator<Issue> {
  if (!isObject(values)) return;
  for (const [key, field] of Object.entries(schema.properties ?? {})) {
    if (field.properties) yield* checkNeededFields(node, values[key], field, [...path, key]);
    if (!field.requiredWhenShown || values[key] || !isFieldShown(field, schema, values)) continue;
    const name = formatPath([...path, key]);
    yield { node, field: name, severity: 'warning', message: `"${name}" is needed here. Give it a value` };
  }
}

function* checkDuration(
  node: string,
  field: string,
  text: string | undefined,
  most: number,
  limit: string,
): Generator<Issue> {
  if (text === undefined) return;
  const duration = parseDuration(text);
  if (duration === undefined) yield { node, field, message: `"${text}" is not a duration. ${DURATION_HINT}` };
  else if (duration > most) yield { node, field, message: `"${field}" is over the limit of ${limit}` };
}

function* checkPolicies({ id, type, retry, timeout }: WorkflowNode): Generator<Issue> {
  const attempts = retry?.attempts ?? 1;
  if (!Number.isInteger(attempts) || attempts < 1 || attempts > limits.attempts) {
    yield {
      node: id,
      field: 'retry.attempts',
      message: `Attempts must be a whole number from 1 to ${limits.attempts}`,
    };
  }
  yield* checkDuration(id, 'retry.delay', retry?.delay, limits.waitMs, '1 year');
  if (timeout && (type === 'flow/wait-event' || type === 'flow/approval')) {
    yield {
      node: id,
      field: 'timeout',
      message: 'A wait has a timeout of its own, which leads to its port "timeout". Move this into its config',
    };
  } else if (type.startsWith('flow/')) yield* checkDuration(id, 'timeout', timeout, limits.waitMs, '1 year');
  else yield* checkDuration(id, 'timeout', timeout, limits.timeoutMs, `${limits.timeoutMs / 60_000} minutes`);
  if (timeout && parseDuration(timeout) === 0)
    yield { node: id, field: 'timeout', message: 'The timeout must be more than 0' };
}

function describeSyntaxError(code: string): string | undefined {
  try {
    parse(code, { ecmaVersion: 'latest', allowReturnOutsideFunction: true, allowAwaitOutsideFunction: true });
    return undefined;
  } catch (error) {
    return `The code will fail: ${(error as Error).message.replace(/ \((\d+):\d+\)$/, ' on line $1')}`;
  }
}

function describeItemExpression(text: string): string | undefined {
  try {
    parseItemExpression(text);
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}

/** What a field's widget says of its text. */
function* checkTexts({ id, config }: WorkflowNode, { input }: NodeType): Generator<Issue> {
  for (const [field, { widget, language, rules }] of Object.entries(input.properties ?? {})) {
    const text = config[field];
    for (const flaw of rules && isObject(text) ? checkCondition(text, [field]) : [])
      yield { node: id, ...flaw, severity: 'warning' };
    if (typeof text !== 'string') continue;
    if (widget === 'duration' && parseDuration(text)) yield* checkDuration(id, field, text, limits.waitMs, '1 year');
    const flaw = widget === 'expression' && text && describeItemExpression(text);
    if (flaw) yield { node: id, field, message: flaw };
    const message = language === 'javascript' && describeSyntaxError(text);
    if (message) yield { node: id, field, severity: 'warning', message };
  }
}

export function* checkConfig(node: WorkflowNode, type: NodeType): Generator<Issue> {
  yield* checkFields(node, type);
  yield* checkNeededFields(node.id, node.config, type.input);
  yield* checkTexts(node, type);
  yield* checkPolicies(node);
  if (type.connection?.required && !node.connection) {
    yield {
      node: node.id,
      field: 'connection',
      message: `This step needs a connection of type ${type.connection.types.join(' or ')}. Choose one`,
    };
  }
}
