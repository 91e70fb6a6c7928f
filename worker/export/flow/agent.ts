import type { Vertex } from '../../workflow/graph.ts';
import { toolOf, toolsOf } from '../../workflow/tools.ts';
import { stepVariable } from '../expressions/roots.ts';
import { Templates } from '../expressions/templates.ts';
import type { Block } from '../plan/layout.ts';
import { braces, call, literal, objectOf } from '../syntax/text.ts';
import type { CodeLocation, FileContext } from './file-context.ts';
import { type NodeCode, NodeWriter } from './nodes.ts';
import { defineStep } from './steps.ts';

/** The statement that ends a tool, with what the model is told. */
function resultStatement(context: FileContext, atEnd: CodeLocation, steps: Vertex[], result: unknown): string {
  const working = steps.filter((step) => context.plan.guards.works(step));
  const variableOf = (step: Vertex) => stepVariable(context, atEnd, step).code;
  const mayBeLast = working.slice(
    Math.max(
      0,
      working.findLastIndex((step) => context.plan.guards.of(step) === 'always'),
    ),
  );
  const value =
    result === undefined
      ? call(context.module.use('lastRun'), ...mayBeLast.map(variableOf))
      : new Templates(context, atEnd).value(result, 'result');
  const approvals = working
    .filter(({ node }) => node.type === 'flow/approval')
    .map((step) =>
      objectOf([
        ['decision', variableOf(step)],
        ['handled', literal([...new Set(step.outgoing.map(({ port }) => port))])],
      ]),
    );
  const read = `${/\bawait /.test(value) ? 'async ' : ''}() => ${value.replace(/^\{.*/s, '($&)')}`;
  return `return ${call(context.module.use('toolResult'), read, ...approvals)};`;
}

/** `linesOf` gives the statements of a tool's steps, and then those of `ending`. */
export function writeAgent(
  context: FileContext,
  vertex: Vertex,
  location: CodeLocation,
  tools: { blocks: Map<string, Block>; linesOf(block: Block, steps: Vertex[], ending: () => string[]): string[] },
): NodeCode {
  const { node } = vertex;
  const functions = [...tools.blocks].map(([port, block]): [string, string] => {
    const steps = vertex.body.filter(({ tool }) => tool === port);
    const atEnd = { vertex, block, loops: [vertex, ...location.loops], endsPass: true, tool: port };
    const lines = tools.linesOf(block, steps, () => [
      resultStatement(context, atEnd, steps, toolOf(node, port)?.result),
    ]);
    return [port, `async (${context.passOf(vertex)}) => ${braces(lines)}`];
  });
  const config = { ...node.config, tools: toolsOf(node).map(({ result: _, ...described }) => described) };
  const options: [string, string][] = [
    ['step', defineStep(context, vertex).name],
    ['config', new Templates(context, location).value(config, '', context.schemasOf(vertex).input)],
    ['tools', objectOf(functions)],
  ];
  if (node.retry) options.push(['retry', literal(node.retry)]);
  return { value: new NodeWriter(context, vertex, location).awaited('agent', objectOf(options)) };
}
