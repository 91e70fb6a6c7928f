import { freshNodeId } from '../../../../workflow/edits.ts';
import type { Stream } from '../../items/stream.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import { type NodeContext, through } from '../../steps/context.ts';
import { join } from '../../steps/control.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { js, stepValue, type Value } from '../../syntax/code.ts';
import { filterList } from './partition.ts';
import { OLD_DEFAULTS, readConditions, toRule } from './rules.ts';

interface Route {
  output: number;
  name: string;
  test(item: Item): Value;
}

interface Routing {
  routes: Route[];
  /** The output for items that match no route. */
  fallback?: number;
  outputs: number;
  matchesAll?: boolean;
}

const MOST_OUTPUTS = 100;

function byExpression({ parameters, version }: NodeContext): Routing {
  const outputs = Math.min(parameters.number(version >= 3 ? 'numberOutputs' : 'outputsAmount', 4), MOST_OUTPUTS);
  const routes = Array.from({ length: outputs }, (_, output) => ({
    output,
    name: '',
    test: (item: Item) => ({
      left: item.value(parameters.raw('output', 0)) ?? null,
      operator: 'equals',
      right: output,
      type: 'number',
    }),
  }));
  return { routes, outputs };
}

function byOldRules({ parameters, version }: NodeContext): Routing {
  const type = parameters.choice('dataType', ['number', 'string', 'boolean', 'dateTime']);
  const { operation, value } = OLD_DEFAULTS[type];
  const left = parameters.raw('value1', value);
  const routes = parameters.rows('rules.rules').map((row, index) => ({
    output: version >= 2 ? index : row.number('output', 0),
    name: row.text('outputKey'),
    test(item: Item) {
      const sides = { left: item.value(left), right: item.value(row.raw('value2', value)) };
      return toRule({ type, operation: row.text('operation', operation), ...sides }, () => item.zone());
    },
  }));
  const fallback = parameters.number('fallbackOutput', -1);
  return { routes, fallback: fallback < 0 ? undefined : fallback, outputs: version >= 2 ? routes.length : 4 };
}

function byRules(node: NodeContext): Routing {
  const { parameters } = node;
  parameters.ignore('options.renameFallbackOutput');
  const routes = parameters.rows('rules.values').map((row, output) => {
    row.ignore('renameOutput');
    return {
      output,
      name: String(row.raw('outputKey', '')),
      test: (item: Item) => readConditions(node, row.within('conditions'), item),
    };
  });
  const written = parameters.text('options.fallbackOutput', 'none');
  const fallback =
    written === 'extra'
      ? routes.length
      : written === 'none'
        ? undefined
        : parameters.number('options.fallbackOutput', 0);
  const outputs = routes.length + (written === 'extra' ? 1 : 0);
  return { routes, fallback, outputs, matchesAll: parameters.flag('options.allMatchingOutputs') };
}

function switchOne(node: NodeContext, { routes, matchesAll }: Routing): Stream[] {
  const ports = new Set(['default', 'error']);
  const cases = routes.map(({ name, output, test }) => {
    const port = freshNodeId(/[a-z]/i.test(name) ? name : `output${output + 1}`, ports);
    ports.add(port);
    return { port, if: test(node.item()) };
  });
  const { id } = node.draw(node.input, {
    type: 'flow/switch',
    config: { cases, match: matchesAll ? 'all' : undefined },
  });
  return [...cases.map(({ port }) => port), 'default'].map((port) =>
    through(node.input, id, { port, taken: js`${stepValue(id)}?.ports.includes(${port})`, isExclusive: !matchesAll }),
  );
}

/** Each route filters what the one before left over. */
function switchList(node: NodeContext, { routes, fallback, matchesAll }: Routing): (Stream | undefined)[] {
  if (matchesAll && fallback !== undefined)
    throw new Unconvertible('It sends items to every output that matches, and has a fallback too');
  let rest: Stream | undefined = node.input;
  const streams = routes.map(({ name, output, test }, index) => {
    const keepsRest = !matchesAll && (index < routes.length - 1 || fallback !== undefined);
    const step = {
      id: index === 0 ? node.id : node.idFor(name || 'route'),
      label: `${node.source.name}: ${name || `output ${output + 1}`}`,
    };
    const [passed, others] = filterList(node, rest ?? node.input, test, { ...step, keepsRest });
    rest = others;
    return passed;
  });
  return [...streams, rest];
}

export default defineConverter({
  kinds: ['switch'],
  convert(node) {
    const isByExpression = node.parameters.choice('mode', ['rules', 'expression']) === 'expression';
    const routing = isByExpression ? byExpression(node) : node.version >= 3 ? byRules(node) : byOldRules(node);
    if (routing.routes.length === 0) throw new Unconvertible('It has no rules');
    const streams =
      node.input.list || node.source.alwaysOutputData ? switchList(node, routing) : switchOne(node, routing);
    const targets = [...routing.routes.map(({ output }) => output), routing.fallback];
    return Array.from({ length: routing.outputs }, (_, output) => {
      const own = streams.filter(
        (stream, index): stream is Stream => stream !== undefined && targets[index] === output,
      );
      return own.length > 1
        ? join(node, own, { id: node.idFor('output'), label: `${node.source.name}: output ${output + 1}` })
        : own[0];
    });
  },
});
