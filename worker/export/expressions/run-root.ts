import type { Vertex } from '../../workflow/graph.ts';
import { firstKey, type Path } from '../../workflow/template/expression.ts';
import { hasTemplate } from '../../workflow/template/parse.ts';
import type { Sheet, Spot } from '../flow/sheet.ts';
import { Inexpressible } from '../inexpressible.ts';
import { call, objectOf, quote } from '../syntax/text.ts';
import type { Variable } from './inline.ts';

// What a template's `run` becomes in code.

const KEYS = ['id', 'workflow', 'url', 'links'];

function requireAddress({ project }: Sheet, what: string): void {
  if (!project.target.servesHttp)
    throw new Inexpressible(`It reads ${what}, and a script has no address to link to. Choose another target`);
  project.environment.publicUrl();
}

/** The waiting steps that have a link from this spot: those outside every loop, or in the same pass. */
function linkedSteps({ plan }: Sheet, { loops }: Spot): Vertex[] {
  return plan.graph.order.filter(
    ({ node, loop }) =>
      (node.type === 'flow/approval' || node.type === 'flow/wait-event') && (!loop || loops.includes(loop)),
  );
}

function linkCode(sheet: Sheet, { id, node, loop }: Vertex): string {
  requireAddress(sheet, 'run.links');
  const runner = loop ? sheet.passOf(loop) : 'run';
  if (node.type === 'flow/approval') return `await ${call(sheet.module.use('approvalLink'), runner, quote(id))}`;
  const event = String(node.config.event);
  if (hasTemplate(event)) throw new Inexpressible(`It reads the link of "${id}", whose event's name is a template`);
  return `await ${call(sheet.module.use('eventLink'), runner, quote(event))}`;
}

function plainKeyCode(sheet: Sheet, key: string): string {
  if (key !== 'url') return `run.${key}`;
  requireAddress(sheet, 'run.url');
  return call(sheet.module.use('runUrl'), 'run');
}

export function runVariable(sheet: Sheet, spot: Spot, key?: string, next?: string): Variable | undefined {
  if (key === undefined || !KEYS.includes(key)) return undefined;
  if (key !== 'links') return { code: plainKeyCode(sheet, key), schema: { type: 'string' }, takesKeys: 1 };
  const vertex = linkedSteps(sheet, spot).find(({ id }) => id === next);
  return vertex && { code: linkCode(sheet, vertex), schema: { type: 'string' }, takesKeys: 2 };
}

/** As much of `run` as these paths can reach. */
export function runArgument(sheet: Sheet, spot: Spot, reads: Path[]): string {
  const paths = reads.filter(({ root }) => root === 'run');
  const reaching = (key: string) => paths.filter((path) => (firstKey(path) ?? key) === key);
  const isLinked = ({ id }: Vertex) =>
    reaching('links').some(({ keys: [, second] }) => typeof second?.key !== 'string' || second.key === id);
  const links = () =>
    objectOf(
      linkedSteps(sheet, spot)
        .filter(isLinked)
        .map((vertex) => [vertex.id, linkCode(sheet, vertex)]),
    );
  const used = KEYS.filter((key) => reaching(key).length > 0);
  return objectOf(used.map((key) => [key, key === 'links' ? links() : plainKeyCode(sheet, key)]));
}
