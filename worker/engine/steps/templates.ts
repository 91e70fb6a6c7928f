import { Interpolated } from '../../../plugins/_sdk/index.ts';
import { formatPath, isObject } from '../../workflow/json.ts';
import { childSchema, type FieldSchema } from '../../workflow/node-type.ts';
import { type Expression, ITEM_ROOTS, isItemRoot, type Path, ROOTS } from '../../workflow/template/expression.ts';
import { hasTemplate, type LabelOf, parseTemplate, type Template } from '../../workflow/template/parse.ts';
import { explainMissing, lookUp, narrow, type Scope } from '../../workflow/template/path.ts';
import { StepFailure } from '../planner/step-failure.ts';
import { ScriptError } from '../sandbox/sandbox.ts';

export interface TemplateHost {
  /** Loads the part of the run's data that these paths start in. */
  scopeFor(reads: readonly Path[]): Promise<Scope>;
  runScript(source: string, argument: unknown): Promise<unknown>;
  labelOf?: LabelOf;
}

const CACHED_TEMPLATES = 5000;
const CACHED_LENGTH = 1000;
const templates = new Map<string, Template>();

function templateOf(text: string, labelOf?: LabelOf): Template {
  // The labelled form depends on the document's labels, so it cannot be shared between documents.
  if (text.length > CACHED_LENGTH || text.includes('{{@')) return parseTemplate(text, labelOf);
  if (templates.size >= CACHED_TEMPLATES) templates.clear();
  const template = templates.get(text) ?? parseTemplate(text);
  templates.set(text, template);
  return template;
}

const quote = ({ source }: Expression) => `{{ ${source.length > 120 ? `${source.slice(0, 120)}…` : source} }}`;

/** Where there is no item, its names are left to JavaScript, which says that they are not defined. */
const isInScope = ({ root }: Path, scope: Scope) => !isItemRoot(root) || 'index' in scope || 'item' in scope;

function whatIsMissing({ reads }: Expression, scope: Scope): string {
  const reasons = new Set(reads.flatMap((path) => (isInScope(path, scope) && explainMissing(path, scope)) || []));
  return [...reasons].slice(0, 3).join('. ');
}

export function asScript({ source }: Expression, scope: Scope = {}): string {
  const names = [...ROOTS, ...ITEM_ROOTS.filter((root) => root in scope)];
  return `({ ${names.join(', ')} }) => (${source})`;
}

async function evaluate(expression: Expression, scope: Scope, host: TemplateHost): Promise<unknown> {
  const direct = expression.path && isInScope(expression.path, scope) ? lookUp(expression.path, scope) : undefined;
  if (direct?.kind === 'value') return direct.value;
  if (direct?.kind === 'broken') {
    throw new StepFailure(
      `${quote(expression)} cannot be read: ${whatIsMissing(expression, scope)}. Write ?. after a part that may be missing`,
    );
  }
  try {
    return await host.runScript(asScript(expression, scope), narrow(expression.reads, scope));
  } catch (error) {
    if (!(error instanceof ScriptError)) throw error;
    const hint = error.message.startsWith('TypeError') && whatIsMissing(expression, scope);
    throw new StepFailure(`${quote(expression)} failed. ${error.message}${hint ? `. ${hint}` : ''}`);
  }
}

async function resolveText(text: string, host: TemplateHost, inParts: boolean): Promise<unknown> {
  const { strings, placeholders, alone } = templateOf(text, host.labelOf);
  const values: unknown[] = [];
  for (const { expression } of placeholders) {
    const scope = await host.scopeFor(expression.reads);
    const value = await evaluate(expression, scope, host);
    if (value === undefined && alone) return undefined;
    if (value === undefined) {
      const reason = whatIsMissing(expression, scope);
      throw new StepFailure(
        `${quote(expression)} is undefined${reason && `: ${reason}`}. Where that is fine, end it with ?? ""`,
      );
    }
    values.push(value);
  }
  const parts = new Interpolated(strings, values);
  return inParts ? parts : parts.toJSON();
}

/** Replaces every template in a value, at any depth. Fields that `schema` marks for later are left as written. */
export async function resolveTemplates(value: unknown, host: TemplateHost, schema?: FieldSchema): Promise<unknown> {
  if (schema?.templates && schema.templates !== 'parts') return value;
  if (typeof value === 'string')
    return hasTemplate(value) ? resolveText(value, host, schema?.templates === 'parts') : value;
  if (!Array.isArray(value) && !isObject(value)) return value;

  const entries: [string | number, unknown][] = [];
  for (const [key, child] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
    entries.push([key, await resolveTemplates(child, host, childSchema(schema, key))]);
  }
  return Array.isArray(value)
    ? entries.map(([, item]) => item ?? null)
    : Object.fromEntries(entries.filter(([, item]) => item !== undefined));
}

/** Why the template at `path` of a config left its field unset, for when that field is required. */
export async function explainUnset(
  text: unknown,
  path: readonly PropertyKey[],
  host: TemplateHost,
): Promise<string | undefined> {
  const expression = typeof text === 'string' ? templateOf(text, host.labelOf).placeholders[0]?.expression : undefined;
  if (!expression) return undefined;
  const reason = whatIsMissing(expression, await host.scopeFor(expression.reads));
  return `"${formatPath(path)}" is required, and ${quote(expression)} gave no value${reason && `: ${reason}`}`;
}
