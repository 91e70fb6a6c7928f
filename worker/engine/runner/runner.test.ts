import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildGraph, entersBody } from '../../workflow/graph.ts';
import { isBlocking } from '../../workflow/issues.ts';
import { validateDocument } from '../../workflow/validate/index.ts';
import { isSettled, keyOf } from '../planner/state.ts';
import { catalogue } from '../registry/catalogue.ts';
import { interpret } from '../testing/naive-interpreter.ts';
import { randomWorkflow } from '../testing/random-workflow.ts';
import { idempotencyKeyOf, simulate, storedSteps } from '../testing/simulation.ts';

const seeds = fc.noBias(fc.noShrink(fc.nat()));

test('on random graphs and completion orders, each node runs at most once, after its parents, as a naive interpreter runs it', async () => {
  const endings = new Set();
  await fc.assert(
    fc.asyncProperty(seeds, seeds, async (graphSeed, seed) => {
      const document = randomWorkflow(graphSeed, 14);
      expect(validateDocument(document, catalogue).filter(isBlocking)).toEqual([]);
      const { vertices } = buildGraph(document);
      const settled = new Set();
      const faults = [];

      function onChange(steps) {
        for (const step of steps.filter(isSettled)) {
          if (settled.has(keyOf(step))) faults.push(`${keyOf(step)} settled twice`);
          settled.add(keyOf(step));
        }
        for (const step of steps.filter(({ node, status }) => node && status === 'running')) {
          const { node, incoming } = vertices.get(step.node);
          const isDone = (link) => entersBody(link) || settled.has(step.scope + link.from.id);
          if (!(node.join === 'any' ? incoming.some(isDone) : incoming.every(isDone)))
            faults.push(`${keyOf(step)} ran early`);
          if (settled.has(keyOf(step))) faults.push(`${keyOf(step)} ran again`);
        }
      }

      const { result, calls, steps } = await simulate(document, {
        seed,
        onChange,
        subrequestLimit: 3,
        callLimit: 1 + (seed % 6),
      });
      expect(faults).toEqual([]);
      expect(result).toEqual(interpret(document));
      const expectedCalls = steps.flatMap((step) => {
        const { url } = vertices.get(step.node).node.config;
        return !url || step.status === 'skipped'
          ? []
          : Array(url.endsWith('flaky') ? 2 : 1).fill(idempotencyKeyOf(keyOf(step)));
      });
      expect(calls.map(({ key }) => key).sort()).toEqual(expectedCalls.sort());
      endings.add(result.status);
    }),
    { seed: 1, numRuns: 400 },
  );
  expect(endings).toEqual(new Set(['succeeded', 'failed']));
});

test('a crash after any commit ends as an undisturbed run does, and repeats no finished step', async () => {
  let crashes = 0;
  await fc.assert(
    fc.asyncProperty(seeds, async (seed) => {
      const document = randomWorkflow(seed);
      const snapshots = [];
      const undisturbed = await simulate(document, { seed, onChange: (_, snapshot) => snapshots.push(snapshot()) });

      for (const [index, snapshot] of snapshots.entries()) {
        // The worst case: every call made before the next commit did reach the service.
        const from = { ...snapshot, calls: (snapshots[index + 1] ?? snapshot).calls };
        const { result, calls } = await simulate(document, { seed: seed + index, from });
        expect(result).toEqual(undisturbed.result);

        const finished = storedSteps(from.entries).filter(isSettled);
        const later = new Set(calls.slice(from.calls.length).map(({ key }) => key));
        expect(finished.map(keyOf).filter((key) => later.has(idempotencyKeyOf(key)))).toEqual([]);
        expect(new Set(calls.map(({ key }) => key))).toEqual(new Set(undisturbed.calls.map(({ key }) => key)));
        crashes++;
      }
    }),
    { seed: 2, numRuns: 80 },
  );
  expect(crashes).toBeGreaterThan(1000);
});
