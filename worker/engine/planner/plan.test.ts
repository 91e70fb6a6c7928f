import { expect, test } from 'vitest';
import { node, post, set, workflow } from '../../testing/documents.ts';
import { buildGraph } from '../../workflow/graph.ts';
import { plan } from './plan.ts';
import { applyChanges, emptyState, findStep } from './state.ts';

const started = { type: 'started', trigger: 'start', output: { size: 2, json: '{}' } };
const top = (id) => ({ scope: '', node: id });
const performed = (id, outcome = { type: 'succeeded' }) => ({ type: 'performed', step: top(id), outcome, data: {} });
const began = (id, kind = 'effect') => ({ type: 'attempt-began', step: top(id), kind, data: {} });

function planner(document) {
  const graph = buildGraph(document);
  const state = emptyState();
  const send = (event, now = 0) => {
    const result = plan(graph, state, event, now);
    applyChanges(state, result.changes);
    return result;
  };
  send(started);
  return { graph, state, send, step: (id) => findStep(state, top(id)) };
}

test('planning changes nothing that it is given, and gives the same answer twice', () => {
  const { graph, state } = planner(workflow({ a: set(1), b: set(2) }, 'start -> a -> b'));
  const before = structuredClone(state);
  const first = plan(graph, state, performed('a'), 5);
  expect(state).toEqual(before);
  expect(plan(graph, state, performed('a'), 5)).toEqual(first);
  expect(first.commands).toEqual([{ type: 'perform', step: top('b') }]);
});

test('an event touches only the steps next to it, however large the graph', () => {
  const ids = Array.from({ length: 999 }, (_, index) => `n${index}`);
  const { send } = planner(workflow(Object.fromEntries(ids.map((id) => [id, set(1)])), ['start', ...ids].join(' -> ')));
  expect(send(performed('n0')).changes.steps.map((step) => step.node)).toEqual(['n0', 'n1']);
});

test('backoff doubles with jitter, and waits at least as long as the service asks', () => {
  const { send, step } = planner(
    workflow({ a: post('https://a.test', {}, { retry: { attempts: 4, delay: '2s' } }) }, 'start -> a'),
  );
  const waits = [{ jitter: 0 }, { jitter: 1 }, { jitter: 0, afterMs: 60_000 }].map((retry) => {
    send(performed('a', { type: 'failed', message: 'busy', retry }));
    const { wakeAt } = step('a');
    expect(send({ type: 'time-passed' }, wakeAt - 1).commands).toEqual([]);
    expect(send({ type: 'time-passed' }, wakeAt).commands).toHaveLength(1);
    return wakeAt;
  });
  expect(waits).toEqual([2000, 5000, 60_000]);
  send(performed('a', { type: 'failed', message: 'busy', retry: { jitter: 0 } }));
  expect(step('a')).toMatchObject({ status: 'failed', attempts: 4 });
});

test('with one attempt, an interrupted step fails and says that its outcome is unknown', () => {
  const { send, state } = planner(
    workflow({ a: post('https://a.test', {}, { retry: { attempts: 1 } }) }, 'start -> a'),
  );
  send(began('a'));
  expect(send({ type: 'recovered' }).commands).toEqual([]);
  expect(state.ending).toEqual({
    status: 'failed',
    error: { node: 'a', message: expect.stringContaining('outcome is unknown') },
  });
});

test('passes with nothing in them open and close without recursion, and leave no state behind', () => {
  const { send, state, step } = planner(workflow({ l: node('flow/loop', { items: [] }) }, 'start -> l'));
  send(performed('l', { type: 'looping', passes: 50_000, concurrency: 1 }));
  expect(step('l').loop).toMatchObject({ done: 50_000, open: [] });
  expect([...state.scopes.keys()]).toEqual(['']);
});
