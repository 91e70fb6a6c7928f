import { type Condition, checkCondition } from '../../workflow/builtins/condition.ts';
import type { Vertex } from '../../workflow/graph.ts';
import { formatPath, isObject, type JsonObject } from '../../workflow/json.ts';
import { firstKey, isItemRoot, type Path, type Root } from '../../workflow/template/expression.ts';
import { parseTemplate, type Template, TemplateError } from '../../workflow/template/parse.ts';
import type { FileContext } from '../flow/file-context.ts';
import { Inexpressible } from '../syntax/inexpressible.ts';
import type { RuntimeName } from '../syntax/module.ts';
import { bracket, enclose, joinTests, literal, objectOf, quote, templateLiteral } from '../syntax/text.ts';
import { ruleCode } from './rule.ts';
import { toFunction } from './user-code.ts';

/** Writes a group of rules as JavaScript, and notes what that reads of the run and needs of the runtime. */
class RulePrinter {
  readonly reads: Path[] = [];
  readonly imports = new Set<RuntimeName>();
  readonly #context: FileContext;

  constructor(context: FileContext) {
    this.#context = context;
  }

  condition(condition: Condition, isMember = false): string {
    if (typeof condition !== 'object') return this.#value(condition);
    if ('operator' in condition)
      return ruleCode(
        condition,
        (name) => this.#use(name),
        (side) => this.#value(condition[side]),
      );
    const members = 'all' in condition ? condition.all : condition.any;
    const tests = members.map((member) => this.condition(member, true));
    const code = joinTests(tests, 'all' in condition ? '&&' : '||');
    return isMember && members.length > 1 ? bracket(code) : code;
  }

  #use(name: RuntimeName): string {
    this.imports.add(name);
    return name;
  }

  #value(value: unknown): string {
    if (typeof value === 'string') return this.#text(value);
    if (Array.isArray(value))
      return enclose(
        '[',
        value.map((item) => this.#value(item)),
        ']',
      );
    if (!isObject(value)) return literal(value);
    return objectOf(Object.entries(value).map(([key, child]) => [key, this.#value(child)]));
  }

  #text(text: string): string {
    const { strings, placeholders, alone } = this.#parse(text);
    if (placeholders.length === 0) return quote(text);
    const codes = placeholders.map(({ expression: { source, path, reads } }) => {
      this.reads.push(...reads);
      return path ? source : `${this.#use('checkedResult')}((${source}))`;
    });
    return alone ? codes.join('') : this.#use('text') + templateLiteral(strings, codes);
  }

  #parse(text: string): Template {
    try {
      return parseTemplate(text, (id) => this.#context.plan.graph.vertices.get(id)?.node.label);
    } catch (error) {
      throw error instanceof TemplateError ? new Inexpressible(error.message) : error;
    }
  }
}

/** Templates for the part of one root that these paths start in. */
function templatesFor(root: Root, reads: Path[]): unknown {
  const keys = reads.filter((path) => path.root === root).map(firstKey);
  if (root === 'trigger' || !keys.every((key) => key !== undefined)) return `{{ ${root} }}`;
  return Object.fromEntries(keys.map((key) => [key, `{{ ${formatPath([root, key])} }}`]));
}

/**
 * Writes the rules of a field as a function `name` of `item`, `index` and the step's `input`.
 * Gives that input, as templates for what the rules read of the run.
 */
export function defineItemRules(context: FileContext, vertex: Vertex, name: string, rules: unknown): JsonObject {
  const [flaw] = checkCondition(rules, []);
  if (flaw) throw new Inexpressible(flaw.message);
  const printer = new RulePrinter(context);
  const test = printer.condition(rules as Condition);

  const roots = [...new Set(printer.reads.map(({ root }) => root))].filter((root) => !isItemRoot(root));
  const parameters = ['item', 'index', ...(roots.length > 0 ? [enclose('{', roots, '}')] : [])];
  const code = toFunction(parameters.join(', '), `return ${test.includes('\n') ? bracket(test) : test};`);
  context.userModules.addScript(vertex, name, `export function ${name}${code.code}`, code, printer.imports);
  return Object.fromEntries(roots.map((root) => [root, templatesFor(root, printer.reads)]));
}
