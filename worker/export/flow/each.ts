import type { Vertex } from '../../workflow/graph.ts';
import { Templates } from '../expressions/templates.ts';
import { braces, call } from '../syntax/text.ts';
import type { CodeLocation, FileContext } from './file-context.ts';
import { type NodeCode, NodeWriter } from './nodes.ts';

/** A step that runs for each item is a loop whose body is that step. */
export function writeEach(context: FileContext, vertex: Vertex, location: CodeLocation): NodeCode {
  const { each: { collect, ...settings } = {}, onError } = vertex.node;
  const itemPass = context.nameFor(context, 'item pass', 'each');
  const inner = { ...location, itemPass };
  const options = new Templates(context, location).value(settings, '');

  const step = new NodeWriter(context, vertex, inner).write();
  const value = onError === 'continue' ? `await ${call(context.module.use('attempt'), `async () => ${step}`)}` : step;
  const statements =
    collect === undefined
      ? [`return ${value};`]
      : [
          `const ${context.variableOf(vertex)} = ${value};`,
          `return ${new Templates(context, { ...inner, endsPass: true }).value(collect, 'collect')};`,
        ];
  const body = `async (${itemPass}) => ${braces(statements)}`;
  return { value: new NodeWriter(context, vertex, location).awaited('forEach', options, body) };
}
