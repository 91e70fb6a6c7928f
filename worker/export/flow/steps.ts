import { messageOf } from '../../../plugins/_sdk/index.ts';
import type { Vertex } from '../../workflow/graph.ts';
import { isObject } from '../../workflow/json.ts';
import { AGENT_TYPE, type FieldSchema } from '../../workflow/node-type.ts';
import { parseExpression } from '../../workflow/template/parse.ts';
import { defineItemRules } from '../expressions/item-rules.ts';
import { returning, toFunction } from '../expressions/user-code.ts';
import { CONNECTIONS_FILE } from '../project/environment.ts';
import { findAction } from '../sources/library.ts';
import { Inexpressible } from '../syntax/inexpressible.ts';
import { camelCase } from '../syntax/names.ts';
import { braces, call, docComment, objectOf, quote } from '../syntax/text.ts';
import type { FileContext } from './file-context.ts';

const isScript = (field: FieldSchema | undefined) =>
  field?.widget === 'expression' || (field?.widget === 'code' && field.language === 'javascript');

function refuseWhatNeedsRunnel({ node: { type, config } }: Vertex): void {
  if (type === 'topics/publish')
    throw new Inexpressible("A topic's subscribers live in Runnel. Call POST /api/topics/{name} from an HTTP step");
  if (type === 'files/put' && config.public !== undefined && String(config.public) !== 'false')
    throw new Inexpressible('A public link needs Runnel to serve it. Turn the link off');
}

function actionCode(context: FileContext, { node: { type } }: Vertex): string {
  if (type === 'flow/respond') return context.module.use('buildReply');
  if (type === AGENT_TYPE) return context.module.use('agentStep');
  const [plugin = '', slug = ''] = type.split('/');
  const found = findAction(plugin, slug);
  if (!found) {
    const local = context.nameFor(plugin, 'plugin', camelCase(`${plugin} plugin`));
    context.module.useSource(`plugins/${plugin}/index.ts`, 'default', local);
    return call(context.module.use('actionOf'), local, quote(slug));
  }
  const local = context.nameFor(type, 'action', camelCase(type), camelCase(`${type} action`));
  return context.module.useSource(found.path, found.name, local);
}

function connectionCode(context: FileContext, { node }: Vertex): string | undefined {
  const accepted = context.project.request.catalogue.get(node.type)?.connection?.types;
  if (!node.connection || !accepted) return undefined;
  const constant = context.project.environment.connection(node.connection, accepted);
  const local = context.nameFor(constant, 'connection', constant);
  context.module.useFile(CONNECTIONS_FILE, constant, local);
  return local;
}

function checkedExpression(written: string): string {
  const text = written.trim().replace(/;$/, '');
  try {
    const { source } = parseExpression(text);
    if (source !== text) throw new Error(`there is more after ${source}`);
    return source;
  } catch (error) {
    throw new Inexpressible(`Its expression is not valid: ${messageOf(error)}`);
  }
}

function defineScript(
  context: FileContext,
  vertex: Vertex,
  name: string,
  written: string,
  isExpression: boolean,
): void {
  const code = isExpression
    ? toFunction('item, index, input', returning(checkedExpression(written)))
    : toFunction('input', written);
  context.userModules.addScript(
    vertex,
    name,
    `export ${isExpression ? '' : 'async '}function ${name}${code.code}`,
    code,
  );
}

/** Writes a node's step function. Gives its name, and the config that is left for its input. */
export function defineStep(context: FileContext, vertex: Vertex): { name: string; config: Record<string, unknown> } {
  refuseWhatNeedsRunnel(vertex);
  const { node } = vertex;
  const fields = context.schemasOf(vertex).input?.properties ?? {};
  const scriptFields = Object.keys(node.config).filter((key) => isScript(fields[key]) && node.config[key]);
  const scripts: [field: string, name: string][] = [];
  const config = Object.fromEntries(Object.entries(node.config).filter(([key]) => !scriptFields.includes(key)));
  for (const key of scriptFields) {
    const written = node.config[key];
    const script = context.names.take(camelCase(`${context.baseNameOf(vertex)} ${key}`));
    if (fields[key]?.rules && isObject(written)) config.input = defineItemRules(context, vertex, script, written);
    else defineScript(context, vertex, script, String(written), fields[key]?.widget === 'expression');
    scripts.push([key, script]);
  }
  const options = Object.entries({
    connection: connectionCode(context, vertex),
    timeout: node.timeout && quote(node.timeout),
    scripts: scripts.length > 0 && objectOf(scripts),
  }).flatMap(([key, code]): [string, string][] => (code ? [[key, code]] : []));

  const name = context.stepOf(vertex);
  const { directive, afterStep } = context.project.target;
  const settings = options.length > 0 ? objectOf(options) : undefined;
  const body = [
    ...directive,
    `return ${call(context.module.use('perform'), actionCode(context, vertex), 'call', settings)};`,
  ];
  const definition = `async function ${name}(call: ${context.module.use('Call')}) ${braces(body)}`;
  context.definitions.set(
    vertex,
    [...docComment(node.label, node.description), definition, ...afterStep(name)].join('\n'),
  );
  return { name, config };
}
