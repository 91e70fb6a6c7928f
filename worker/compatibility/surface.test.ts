import { expect, test } from 'vitest';
import * as sdk from '../../plugins/_sdk/index.ts';
import { listAll, ok } from '../testing/app.ts';
import actions from './format-1/actions.json';
import api from './format-1/openapi.json';
import sdkNames from './format-1/sdk.json';
import { breaksOf, surfaceOf } from './testing/promises.ts';

// The files in format-1/ are what the first release offered. They are never changed.

const released = surfaceOf({ api, actions });

test('no route, node type, field, value or port of the first release is gone, and nothing new is required', async () => {
  expect(
    breaksOf(released, surfaceOf({ api: await ok('GET', '/openapi.json'), actions: await listAll('/actions') })),
  ).toEqual([]);
});

test('the plugin SDK still has every name and kind of field', () => {
  expect([...Object.keys(sdk), ...Object.keys(sdk.field).map((name) => `field.${name}`)]).toEqual(
    expect.arrayContaining(sdkNames),
  );
});

const request = (copy) => copy.actions.find(({ type }) => type === 'http/request');

test.each([
  ['a route', (copy) => delete copy.api.paths['/api/runs/{id}/retry'], 'No longer: post /api/runs/{id}/retry exists'],
  [
    'a field of an answer',
    (copy) => delete copy.api.components.schemas.Run.properties.output,
    'No longer: get /api/runs/{id} 200.output exists',
  ],
  [
    'a field of the document',
    (copy) => delete copy.api.components.schemas.Node.properties.join,
    'No longer: post /api/workflows body.nodes[].join exists',
  ],
  [
    'a value',
    (copy) => request(copy).input.properties.method.enum.shift(),
    'No longer: http/request.method may be "GET"',
  ],
  ['a free choice', (copy) => request(copy).input.required.push('headers'), 'Newly: http/request.headers is required'],
])('the removal of %s would be noticed', (_, remove, report) => {
  const copy = structuredClone({ api, actions });
  remove(copy);
  expect(breaksOf(released, surfaceOf(copy))).toContain(report);
});
