import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { connection as gmail } from '../gmail/connection.ts';
import { connection as calendar } from '../google-calendar/connection.ts';
import { connection as docs } from '../google-docs/connection.ts';
import { connection as drive } from '../google-drive/connection.ts';
import { connection as sheets } from '../google-sheets/connection.ts';
import { driveUrlOf } from './connection.ts';
import { CLIENT } from './testing/accounts.ts';
import { fakeGoogle } from './testing/fake-google.ts';

const require = createRequire(import.meta.url);
const withoutNames = (route) => route.replace('/me/', '/{}/').replace(/\{\w*\}/g, '{}');

/** The origin, the scopes and each method's route, as Google's own client has them. */
function readClient(name, version) {
  const [code, types] = ['js', 'd.ts'].map((ending) =>
    readFileSync(require.resolve(`@googleapis/${name}/build/${version}.${ending}`), 'utf8'),
  );
  const methods = [...code.matchAll(/url: \(rootUrl \+\s+'([^']+)'\)[\s\S]*?method: '(\w+)'/g)];
  const uploads = [...code.matchAll(/mediaUrl: \(rootUrl \+\s+'([^']+)'\)/g)];
  const routes = [
    ...methods.map(([, path, method]) => `${method} ${path}`),
    ...uploads.flatMap(([, path]) => [`POST ${path}`, `PUT ${path}`]),
  ];
  return { origin: /rootUrl \|\| '([^']+)\/'/.exec(code)[1], routes: routes.map(withoutNames), types };
}

test.each([
  ['sheets', 'v4', sheets],
  ['drive', 'v3', drive],
  ['docs', 'v1', docs],
  ['calendar', 'v3', calendar],
  ['gmail', 'v1', gmail],
])("the addresses and scopes of %s are those of Google's client", (name, version, type) => {
  const { origin, routes, types } = readClient(name, version);
  const google = fakeGoogle();
  const values = type.fields.parse(CLIENT);
  expect(values.baseUrl).toBe(google.valuesFor(type.type, origin).baseUrl);
  expect(routes).toEqual(expect.arrayContaining(Object.keys(google[name].routes).map(withoutNames)));

  const ofDrive = readClient('drive', 'v3');
  expect(driveUrlOf(values)).toBe(`${ofDrive.origin}/drive/v3`);
  expect(values.scopes.split(' ').filter((scope) => !(types + ofDrive.types).includes(`'${scope}'`))).toEqual([]);
});
