import { isObject } from '../../../../workflow/json.ts';
import { jsonItems, type Stream, whenLive } from '../../items/stream.ts';
import { isExpression } from '../../source/parameters.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { Attached, NodeContext } from '../../steps/context.ts';
import { Code, type Fields, js, member, stepValue, typed, type Value, variable } from '../../syntax/code.ts';
import { analyseCode } from '../code/analysis.ts';
import { httpToolOf } from './http-tool.ts';
import { searchResultsIn, searchToolOf } from './search-tool.ts';

const ARGUMENTS = variable('tool.input');
const ARGUMENT_TYPES: Record<string, Fields> = {
  string: { type: 'string' },
  number: { type: 'number' },
  boolean: { type: 'boolean' },
  json: {},
};

const CALCULATOR = `const sum = input.replace(/\\b(sqrt|abs|round|floor|ceil|min|max|pow|log|exp|sin|cos|tan|PI|E)\\b/g, 'Math.$1').replaceAll('^', '**');
if (/[^\\d\\s.,+*/%()-]/.test(sum.replace(/Math\\.\\w+/g, ''))) throw new Error('This is no arithmetic');
return Function(\`return \${sum}\`)();`;

/** The arguments that a tool's parameters declare through `$fromAI`. */
class ToolArguments {
  readonly #properties: Fields = {};
  readonly #required = new Set<string>();

  readonly declare = (key: Value, description?: Value, type: Value = 'string', fallback?: Value): Value => {
    if (typeof key !== 'string' || !key) throw new Unconvertible('The name in $fromAI() has to be written out');
    const written = (text: Value) =>
      text instanceof Code && /^`[^$\\]*`$/.test(text.text) ? text.text.slice(1, -1) : text;
    const text = written(description);
    const kind = String(written(type)).toLowerCase();
    this.#properties[key] ??= {
      ...(Object.hasOwn(ARGUMENT_TYPES, kind) ? ARGUMENT_TYPES[kind] : {}),
      description: (typeof text === 'string' && text) || undefined,
    };
    if (fallback === undefined) this.#required.add(key);
    const value = member(ARGUMENTS, key) as Code;
    if (fallback !== undefined) return js`${value} ?? ${fallback}`;
    return kind === 'string' ? typed('string', value) : value;
  };

  get schema(): Fields {
    return { type: 'object', properties: this.#properties, required: [...this.#required] };
  }
}

function drawWorkflowTool(
  node: NodeContext,
  { source, parameters }: Attached,
  start: Stream,
  declared: ToolArguments,
): Value {
  parameters.choice('source', ['database']);
  const mapped = parameters.raw('workflowInputs.value');
  parameters.ignore('workflowInputs');
  const item = node.item(start).with({ $fromAI: declared.declare });
  const fields =
    isObject(mapped) && Object.keys(mapped).length > 0 ? item.value(mapped) : { query: declared.declare('input') };
  const config = { workflow: item.optional(parameters.raw('workflowId')), input: [fields] };
  const step = { id: node.conversion.drawing.idFor(source), label: source.name, type: 'flow/run-workflow', config };
  return js`${stepValue(node.conversion.drawing.add(source, step, start.exits).id)}.output`;
}

/** Draws a tool's steps, and gives its result and what it says of itself unless its author said more. */
function drawTool(
  node: NodeContext,
  tool: Attached,
  start: Stream,
  declared: ToolArguments,
): { result: Value; about?: string } {
  const { source } = tool;
  const { drawing } = node.conversion;
  const single = (type: string, config: Fields, connection?: string) =>
    stepValue(
      drawing.add(source, { id: drawing.idFor(source), label: source.name, type, config, connection }, start.exits).id,
    );
  switch (source.kind) {
    case 'lc.toolHttpRequest': {
      const { config, connection } = httpToolOf(node, tool, start, declared.declare);
      return { result: js`${single('http/request', config, connection)}.body` };
    }
    case 'lc.toolSerpApi': {
      const { config, connection } = searchToolOf(node, tool, start, declared.declare);
      return {
        result: searchResultsIn(single('http/request', config, connection)),
        about: 'Searches the web, for current events and facts',
      };
    }
    case 'lc.toolWorkflow':
      return { result: drawWorkflowTool(node, tool, start, declared) };
    case 'lc.toolThink':
      return {
        result: single('data/set', { value: declared.declare('thought') }),
        about: 'Notes a thought while you reason. It changes nothing',
      };
    case 'lc.toolCalculator':
      return {
        result: single('data/code', { input: declared.declare('input'), code: CALCULATOR }),
        about: 'Works out arithmetic, such as 2 * (3 + 4)',
      };
    case 'lc.toolCode': {
      const code = tool.parameters.text('jsCode');
      tool.parameters.choice('language', ['javaScript']);
      if ([...analyseCode(code).names].some((name) => /^(\$|Buffer$|Intl$|DateTime$)/.test(name)))
        throw new Unconvertible(`The code of its tool "${source.name}" uses n8n's own names`);
      return {
        result: single('data/code', { input: declared.declare('input'), code: `const query = input;\n{\n${code}\n}` }),
      };
    }
    default: {
      const kind = source.kind.replace(/Tool$/, '');
      if (kind === source.kind)
        throw new Unconvertible(`Its tool "${source.name}" is of type ${source.type}, which has no counterpart here`);
      const names = Object.fromEntries(['$fromAI', '$fromAi', '$fromai'].map((name) => [name, declared.declare]));
      const output = node.convertAttached(tool, kind, start, names);
      return { result: whenLive(output, jsonItems(output)) };
    }
  }
}

/** Draws the steps that hang from an agent's ports, and gives its `tools`. */
export function drawTools(node: NodeContext, tools: Attached[], input: Stream): Fields[] {
  const ports = new Set(['done', 'error']);
  return tools.map((tool) => {
    const { source, parameters } = tool;
    const ownName = source.kind.startsWith('lc.tool') ? parameters.text('name') : '';
    const base = (ownName || source.name)
      .replace(/[^\w-]+/g, '_')
      .replace(/^[^A-Za-z_]/, '_$&')
      .slice(0, 60);
    let port = base;
    for (let count = 2; ports.has(port); count++) port = `${base}_${count}`;
    ports.add(port);

    const declared = new ToolArguments();
    const start = { ...input, exits: [{ from: node.id, port }], live: undefined };
    const { result, about } = drawTool(node, tool, start, declared);
    parameters.ignore('descriptionType');
    const written =
      parameters.raw('toolDescription') ??
      (source.kind.startsWith('lc.tool') ? parameters.raw('description') : undefined);
    const description = String(written ?? about ?? source.name).replace(/^=/, '');
    if (isExpression(written))
      node.note(
        'attention',
        `The description of the tool "${source.name}" is now fixed text, with its expressions unevaluated`,
      );
    return { port, description, input: declared.schema, result };
  });
}
