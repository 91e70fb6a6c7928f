import { isTrigger, type WorkflowDocument } from '../../worker/workflow/document.ts';

const stepsOf = ({ nodes }: WorkflowDocument) =>
  new Set(nodes.filter((node) => !isTrigger(node)).map(({ id, type, config }) => JSON.stringify([id, type, config])));

/** From 0 to 1, the share of steps that are the same in both. Triggers look alike everywhere, so they do not count. */
function likeness(a: WorkflowDocument, b: WorkflowDocument): number {
  const [ours, theirs] = [stepsOf(a), stepsOf(b)];
  return ours.intersection(theirs).size / Math.max(ours.size, theirs.size, 1);
}

const LEAST_LIKENESS = 0.5;

/** Pairs files that are gone with new ones, as git does: by the workflow's name, or by half of its steps or more. */
export function findRenames(gone: Map<string, WorkflowDocument>, added: Map<string, WorkflowDocument>) {
  const pairs = [...gone].flatMap(([from, old]) =>
    [...added].map(([to, current]) => ({
      from,
      to,
      score: Number(old.name === current.name) * 2 + likeness(old, current),
    })),
  );
  const renames: { from: string; to: string }[] = [];
  for (const { from, to, score } of pairs.sort((a, b) => b.score - a.score)) {
    if (score >= LEAST_LIKENESS && !renames.some((taken) => taken.from === from || taken.to === to))
      renames.push({ from, to });
  }
  return renames;
}
