import type { Vertex } from '../../workflow/graph.ts';
import { Templates } from '../expressions/templates.ts';
import type { Block } from '../plan/layout.ts';
import { braces, bracket, call } from '../syntax/text.ts';
import type { CodeLocation, FileContext } from './file-context.ts';
import { type NodeCode, NodeWriter } from './nodes.ts';

/** `lines` are the statements of the loop's body. */
export function writeLoop(
  context: FileContext,
  vertex: Vertex,
  location: CodeLocation,
  body: { block: Block; lines(): string[] },
): NodeCode {
  const { type, config } = vertex.node;
  const node = new NodeWriter(context, vertex, location);
  const pass = context.passOf(vertex);
  const atEnd = new Templates(context, {
    vertex,
    block: body.block,
    loops: [vertex, ...location.loops],
    endsPass: true,
  });
  const options = node.options(
    'items',
    'batchSize',
    'max',
    'delay',
    ...(isSequential(vertex) ? [] : ['concurrency', 'flatten']),
  );
  const lines = body.lines();
  const collected = config.collect === undefined ? undefined : atEnd.value(config.collect, 'collect');

  if (!isSequential(vertex)) {
    const statements = collected ? [...lines, `return ${collected};`] : lines;
    return { value: node.awaited('forEach', options, `async (${pass}) => ${braces(statements)}`) };
  }

  const until = type === 'flow/repeat' ? [`if ${bracket(atEnd.condition(config.until))} break;`] : [];
  const gathers = collected !== undefined || context.readsPrevious.has(vertex) || context.plan.usage.isRead(vertex);
  const results = context.resultsOf(vertex);
  const joined = () => (config.flatten === true ? call(context.module.use('flatten'), results) : results);
  const statements = [...lines, ...(gathers ? [`${results}.push(${collected ?? 'null'});`] : []), ...until];
  const header =
    type === 'flow/repeat'
      ? `for await (const ${pass} of ${node.flowCall('repeat', options)})`
      : `for (const ${pass} of ${node.flowCall('passes', options)})`;
  return {
    lines: [...(gathers ? [`const ${results}: unknown[] = [];`] : []), `${header} ${braces(statements)}`],
    value: context.plan.usage.isRead(vertex) ? call(context.module.use('json'), `{ results: ${joined()} }`) : 'null',
    isInert: true,
  };
}

const isSequential = ({ node }: Vertex) => node.type === 'flow/repeat' || (node.config.concurrency ?? 1) === 1;
