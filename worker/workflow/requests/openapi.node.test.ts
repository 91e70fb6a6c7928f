import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { draftFromOperation } from './openapi.ts';
import { readOpenApi } from './openapi-document.ts';
import { textOfFile } from './source.ts';

const ref = (path) => ({ $ref: `#/${path}` });
const pet = (root) => ({
  allOf: [
    { required: ['id', 'name'], properties: { id: { readOnly: true }, name: { type: 'string', example: 'Rex' } } },
    { required: ['kind'], properties: { kind: { type: 'string', enum: ['{{ pet }}'] }, parent: ref(`${root}/Pet`) } },
  ],
});
const tags = { name: 'tags', in: 'query', description: 'Any of these\nand more' };
const list = { type: 'array', items: { type: 'string' } };

const version3 = {
  openapi: '3.0.3',
  info: { title: 'Pets' },
  servers: [{ url: 'https://{region}.pets.test/v1/', variables: { region: { default: 'eu' } } }],
  security: [{ key: [] }],
  paths: {
    '/shops/{shop-id}/pets': {
      parameters: [ref('components/parameters/shop')],
      post: {
        operationId: 'addPet',
        summary: 'Add a pet',
        parameters: [{ ...tags, schema: list, explode: false }],
        requestBody: {
          content: { 'application/xml': {}, 'application/json': { schema: ref('components/schemas/Pet') } },
        },
      },
    },
  },
  components: {
    parameters: { shop: { name: 'shop-id', in: 'path', schema: { type: 'string' } } },
    schemas: { Pet: pet('components/schemas') },
    securitySchemes: { key: { type: 'apiKey', in: 'header', name: 'X-Key' } },
  },
};

const version2 = {
  swagger: '2.0',
  info: { title: 'Pets' },
  host: 'eu.pets.test',
  basePath: '/v1',
  schemes: ['http', 'https'],
  security: [{ key: [] }],
  paths: {
    '/shops/{shop-id}/pets': {
      parameters: [ref('parameters/shop')],
      post: {
        operationId: 'addPet',
        summary: 'Add a pet',
        parameters: [
          { ...tags, ...list },
          { name: 'pet', in: 'body', schema: ref('definitions/Pet') },
        ],
      },
    },
  },
  parameters: { shop: { name: 'shop-id', in: 'path', required: true, type: 'string' } },
  definitions: { Pet: pet('definitions') },
  securityDefinitions: { key: { type: 'apiKey', in: 'header', name: 'X-Key' } },
};

const savedAs = (text, encoding) =>
  textOfFile(new Blob([Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, encoding)]));

test.each([
  ['version 3', version3],
  ['version 2', version2],
  ['version 2 in YAML, with its version as a number', stringify(version2).replace('"2.0"', '2.0')],
  ['YAML in a code fence, with old line ends', `\`\`\`yaml\n${stringify(version3)}\`\`\`\n`.replaceAll('\n', '\r')],
  ['JSON saved as UTF-16', await savedAs(`\n${JSON.stringify(version3, null, 2)}`, 'utf16le')],
  ['YAML saved with a byte-order mark', await savedAs(stringify(version3), 'utf8')],
])('%s gives the same step', async (_, source) => {
  const document = await readOpenApi(source);
  const id = 'POST /shops/{shop-id}/pets';
  expect(document.list()).toEqual([{ id, operationId: 'addPet', summary: 'Add a pet', isDeprecated: false }]);
  expect(draftFromOperation(document, id, ['query.tags'])).toEqual({
    label: 'Add a pet',
    config: {
      url: 'https://eu.pets.test/v1/shops/{{ trigger["shop-id"] }}/pets',
      method: 'POST',
      query: { tags: '{{ trigger.tags?.join(",") }}' },
      body: { name: '{{ trigger.name }}', kind: '{{ "{{" }} pet }}' },
    },
    connection: { type: 'http-header', values: { baseUrl: 'https://eu.pets.test/v1', name: 'X-Key' } },
    notes: [expect.stringContaining('shop-id, tags, name.')],
    optional: [
      { id: 'query.tags', description: 'Any of these' },
      { id: 'body.parent', description: '' },
    ],
  });
});

const draftOf = async (operation, rest) =>
  draftFromOperation(await readOpenApi({ ...version3, paths: { '/a': { post: operation } }, ...rest }), 'POST /a');
const securedBy = async (securitySchemes, security) =>
  (await draftOf({ security }, { components: { securitySchemes } })).connection;

test('each way to authenticate suggests its connection', async () => {
  const flows = { authorizationCode: { authorizationUrl: 'https://id.test/auth', tokenUrl: '/token' } };
  const schemes = {
    oauth: { type: 'oauth2', flows },
    digest: { type: 'http', scheme: 'digest' },
    basic: { type: 'http', scheme: 'Basic' },
    key: { type: 'apiKey', in: 'query', name: 'key' },
    token: { type: 'apiKey', in: 'query', name: 'token' },
  };
  expect(await securedBy(schemes, [{}, { oauth: ['read', 'write'] }])).toMatchObject({
    type: 'oauth2',
    values: { grant: 'authorization-code', tokenUrl: 'https://eu.pets.test/token', scopes: 'read write' },
  });
  expect((await securedBy(schemes, [{ digest: [] }, { basic: [] }])).type).toBe('http-basic');
  expect((await securedBy(schemes, [{ key: [], token: [] }])).values.query).toEqual(['key=', 'token=']);
  expect(await securedBy(schemes, [])).toBeUndefined();
});

test('a form with nested fields goes in brackets, and another kind of body whole', async () => {
  const form = {
    schema: { required: ['meta'], properties: { meta: {} } },
    encoding: { meta: { style: 'deepObject' } },
  };
  expect(
    (await draftOf({ requestBody: { content: { 'application/x-www-form-urlencoded': form } } })).config,
  ).toMatchObject({
    body: { meta: '{{ trigger.meta }}' },
    bodyType: 'form',
    nestedFields: 'brackets',
  });
  expect((await draftOf({ requestBody: { content: { 'image/png': {} } } })).config).toMatchObject({
    body: '{{ trigger.body }}',
    headers: { 'Content-Type': 'image/png' },
  });
});

test('references that go in circles or out of the document end, and are noted', async () => {
  const schemas = {
    A: { allOf: [ref('components/schemas/A')], required: ['a'], properties: { a: ref('components/schemas/A') } },
  };
  const { config, notes } = await draftOf(
    {
      parameters: [{ $ref: 'other.yaml#/p' }, ref('paths/~1a/post/parameters/1')],
      requestBody: { content: { '*/*': { schema: ref('components/schemas/A') } } },
    },
    { components: { schemas }, servers: [] },
  );
  expect(config).toEqual({ url: '/a', method: 'POST', body: { a: { a: { a: { a: '{{ trigger.a.a.a.a }}' } } } } });
  expect(notes.join()).toMatch(/where the API is.*other\.yaml#\/p is not in.*parameters\/1 is not in/);
});

test.each([
  ['{"openapi": "3.0.0",', 'not valid JSON'],
  ['openapi: 3.0.0\n paths: [', 'not valid YAML'],
  ['<!doctype html>', 'not an OpenAPI document'],
  ['{"swagger": "1.2"}', 'not an OpenAPI document'],
  ['openapi: 3.1.0\npaths:\n  /a:\n    $ref: a.yaml', 'bundle them'],
])('%j is refused with its reason', async (text, reason) => {
  await expect(readOpenApi(text)).rejects.toThrow(reason);
});

test('a file over the limit is refused before it is read', async () => {
  await expect(textOfFile({ size: 2 ** 30 })).rejects.toThrow('over the limit of 50 MB');
});
