import type { Vertex } from '../../workflow/graph.ts';
import { firstKey, type Path } from '../../workflow/template/expression.ts';
import { hasTemplate } from '../../workflow/template/parse.ts';
import type { CodeLocation, FileContext } from '../flow/file-context.ts';
import { Inexpressible } from '../syntax/inexpressible.ts';
import { call, objectOf, quote } from '../syntax/text.ts';
import type { Variable } from './inline.ts';

// What a template's `run` becomes in code.

const KEYS = ['id', 'workflow', 'url', 'links'];

function requireAddress({ project }: FileContext, what: string): void {
  if (!project.target.servesHttp)
    throw new Inexpressible(`It reads ${what}, and a script has no address to link to. Choose another target`);
  project.environment.publicUrl();
}

/** The waiting steps that have a link from this location: those outside every loop, or in the same pass. */
function linkedSteps({ plan }: FileContext, { loops }: CodeLocation): Vertex[] {
  return plan.graph.order.filter(
    ({ node, loop }) =>
      (node.type === 'flow/approval' || node.type === 'flow/wait-event') && (!loop || loops.includes(loop)),
  );
}

function linkCode(context: FileContext, { id, node, loop }: Vertex): string {
  requireAddress(context, 'run.links');
  const runner = loop ? context.passOf(loop) : 'run';
  if (node.type === 'flow/approval') return `await ${call(context.module.use('approvalLink'), runner, quote(id))}`;
  const event = String(node.config.event);
  if (hasTemplate(event)) throw new Inexpressible(`It reads the link of "${id}", whose event's name is a template`);
  return `await ${call(context.module.use('eventLink'), runner, quote(event))}`;
}

function plainKeyCode(context: FileContext, key: string): string {
  if (key !== 'url') return `run.${key}`;
  requireAddress(context, 'run.url');
  return call(context.module.use('runUrl'), 'run');
}

export function runVariable(
  context: FileContext,
  location: CodeLocation,
  key?: string,
  next?: string,
): Variable | undefined {
  if (key === undefined || !KEYS.includes(key)) return undefined;
  if (key !== 'links') return { code: plainKeyCode(context, key), schema: { type: 'string' }, takesKeys: 1 };
  const vertex = linkedSteps(context, location).find(({ id }) => id === next);
  return vertex && { code: linkCode(context, vertex), schema: { type: 'string' }, takesKeys: 2 };
}

/** As much of `run` as these paths can reach. */
export function runArgument(context: FileContext, location: CodeLocation, reads: Path[]): string {
  const paths = reads.filter(({ root }) => root === 'run');
  const reaching = (key: string) => paths.filter((path) => (firstKey(path) ?? key) === key);
  const isLinked = ({ id }: Vertex) =>
    reaching('links').some(({ keys: [, second] }) => typeof second?.key !== 'string' || second.key === id);
  const links = () =>
    objectOf(
      linkedSteps(context, location)
        .filter(isLinked)
        .map((vertex) => [vertex.id, linkCode(context, vertex)]),
    );
  const used = KEYS.filter((key) => reaching(key).length > 0);
  return objectOf(used.map((key) => [key, key === 'links' ? links() : plainKeyCode(context, key)]));
}
