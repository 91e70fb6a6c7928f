import { expect, test, vi } from 'vitest';
import { intercept } from './intercept.ts';
import { Masker } from './masker.ts';

const RESULT = { type: 'succeeded', output: { said: 'a-secret-value' } };

function perform(...arounds) {
  const masker = new Masker();
  masker.add('a-secret-value');
  const vertices = new Map([['a', { node: { id: 'a', type: 'http/request' } }]]);
  const task = {
    step: { scope: 'each[2]/', node: 'a', attempts: 1 },
    services: { interceptors: arounds.map((aroundStep) => ({ aroundStep })) },
    journal: { graph: { vertices }, header: { id: 'run' } },
  };
  const work = vi.fn(async () => RESULT);
  return { work, result: intercept({ task, masker }, work) };
}

test('interceptors nest, see masked output, and cannot make the work happen twice', async () => {
  const seen = [];
  const noting = (name) => async (step, next) => {
    seen.push([name, step.key, step.attempt]);
    await next();
    seen.push([name, await next()]);
  };
  const { work, result } = perform(noting('outer'), noting('inner'));
  const report = { status: 'succeeded', output: { said: '[secret]' } };
  expect(await result).toBe(RESULT);
  expect(seen).toEqual([
    ['outer', 'each[2]/a', 2],
    ['inner', 'each[2]/a', 2],
    ['inner', report],
    ['outer', report],
  ]);
  expect(work).toHaveBeenCalledOnce();
});

test.each([
  [() => Promise.reject(new Error('Not on Fridays')), 'Not on Fridays'],
  [async () => {}, 'did not let the step run'],
])('an interceptor can stop a step before it begins', async (around, message) => {
  const { work, result } = perform(around);
  await expect(result).rejects.toThrow(message);
  expect(work).not.toHaveBeenCalled();
});

test('an error after the work does not undo its success', async () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  expect(await perform((_, next) => next().then(() => Promise.reject(new Error('late')))).result).toBe(RESULT);
  expect(logged).toHaveBeenCalledOnce();
});
