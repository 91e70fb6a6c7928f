import { parseExpressionAt } from 'acorn';
import type { Condition } from '../../workflow/builtins/condition.ts';
import { isObject } from '../../workflow/json.ts';
import { childSchema, type FieldSchema } from '../../workflow/node-type.ts';
import { type Expression, isItemRoot } from '../../workflow/template/expression.ts';
import { hasTemplate, parseTemplate } from '../../workflow/template/parse.ts';
import type { CodeLocation, FileContext } from '../flow/file-context.ts';
import { camelCase } from '../syntax/names.ts';
import { bracket, call, enclose, joinTests, literal, objectOf, quote, templateLiteral } from '../syntax/text.ts';
import { InlinePrinter, NotInline, type Printed } from './inline.ts';
import { rootArgument, rootVariable } from './roots.ts';
import { ruleCode } from './rule.ts';
import { isHelper, returning, toFunction } from './user-code.ts';

/** Whether it may give another value on a replay, or needs a helper. Either must run as a step of its own. */
function needsStep({ globals, source }: Expression): boolean {
  const isRandom = globals.includes('Math') && source.includes('random');
  return (
    isRandom || globals.some((name) => isHelper(name) || ['Date', 'globalThis', 'Function', 'eval'].includes(name))
  );
}

/** Turns the values of a document, with their templates, into code for one location. */
export class Templates {
  readonly #context: FileContext;
  readonly #location: CodeLocation;

  constructor(context: FileContext, location: CodeLocation) {
    this.#context = context;
    this.#location = location;
  }

  /** `field` helps to name the functions that long expressions become. */
  value(value: unknown, field: string, schema?: FieldSchema): string {
    if (schema?.templates && schema.templates !== 'parts') return literal(value);
    if (typeof value === 'string' && hasTemplate(value)) return this.#text(value, field, schema?.templates === 'parts');
    if (Array.isArray(value)) {
      const items = value.map((item) => this.value(item, field, childSchema(schema, 0)));
      return enclose('[', items, ']');
    }
    if (!isObject(value)) return literal(value);
    return objectOf(Object.entries(value).map(([key, item]) => [key, this.value(item, key, childSchema(schema, key))]));
  }

  /** A `member` can stand beside `&&`, `||` or `?`, and what is `tight` after `!` too. */
  condition(written: unknown, fit: 'alone' | 'member' | 'tight' = 'alone'): string {
    const condition = written as Condition;
    if (typeof condition !== 'object') {
      const [placeholder] = typeof condition === 'string' ? this.#parse(condition).placeholders : [];
      if (!placeholder) return String(Boolean(condition));
      const printed = this.#expression(placeholder.expression, 'test', 'test');
      const fits = fit === 'alone' || printed.isTight || (fit === 'member' && !/&&|\|\||\?\?/.test(printed.code));
      return fits || printed.mayBeNaN ? this.#finite(printed) : bracket(printed.code);
    }
    if ('operator' in condition)
      return ruleCode(
        condition,
        (name) => this.#context.module.use(name),
        (side) => this.value(condition[side], side),
      );
    const members = 'all' in condition ? condition.all : condition.any;
    const tests = members.map((member) => this.condition(member, members.length > 1 ? 'member' : fit));
    const code = joinTests(tests, 'all' in condition ? '&&' : '||');
    return fit !== 'alone' && members.length > 1 ? bracket(code) : code;
  }

  #parse(text: string) {
    return parseTemplate(text, (id) => this.#context.plan.graph.vertices.get(id)?.node.label);
  }

  #text(text: string, field: string, inParts: boolean): string {
    const { strings, placeholders, alone } = this.#parse(text);
    const values = placeholders.map(({ expression }) => this.#expression(expression, field, 'value'));
    if (alone && !inParts && values[0]) return this.#finite(values[0]);
    const codes = values.map(({ code }) => code);
    return this.#context.module.use(inParts ? 'parts' : 'text') + templateLiteral(strings, codes);
  }

  #finite({ code, mayBeNaN }: Printed): string {
    return mayBeNaN ? call(this.#context.module.use('finite'), code) : code;
  }

  #expression(expression: Expression, field: string, role: 'value' | 'test'): Printed {
    const context = this.#context;
    if (expression.source === 'steps' && role === 'value')
      return { code: rootArgument(context, this.#location, 'steps', expression.reads), kind: 'other' };
    const printer = new InlinePrinter({
      variableFor: (root, keys) => rootVariable(context, this.#location, root, keys),
      isNameTaken: (name) => context.names.has(name),
      isFirstComparison: (code) => context.compared.size < context.compared.add(code).size,
    });
    try {
      const printed = printer[role](
        parseExpressionAt(expression.source, 0, { ecmaVersion: 2024, preserveParens: true }),
      );
      if (printer.namesJson) context.module.use('Json');
      return printed;
    } catch (error) {
      if (!(error instanceof NotInline)) throw error;
      return { code: `await ${this.#callFunction(expression, field)}`, kind: 'json', isTight: true };
    }
  }

  #callFunction(expression: Expression, field: string): string {
    const [context, location] = [this.#context, this.#location];
    const roots = [...new Set(expression.reads.map(({ root }) => root))].filter(
      (root) => location.itemPass || !isItemRoot(root),
    );
    const data = objectOf(roots.map((root) => [root, rootArgument(context, location, root, expression.reads)]));
    const argument = roots.length > 0 ? data : undefined;

    const wish = camelCase(`${location.vertex ? context.baseNameOf(location.vertex) : 'output'} ${field}`);
    const name = context.names.take(wish, `${wish}Expression`);
    const { directive, afterStep } = needsStep(expression)
      ? context.project.target
      : { directive: [], afterStep: () => [] };
    const code = toFunction(argument ? enclose('{', roots, '}') : '', returning(expression.source), directive);
    const definition = `export ${directive.length > 0 ? 'async ' : ''}function ${name}${code.code}`;
    context.userModules.addExpression(location.vertex, name, [definition, ...afterStep(name)].join('\n'), code);
    if (needsStep(expression)) return call(`${context.runnerAt(location)}.once`, quote(name), name, argument);
    return call(context.module.use('evaluate'), name, argument);
  }
}
