import { afterAll, expect } from 'vitest';
import { createStep, TEST_KEY, TEST_URL } from '../../_sdk/testing/kit.ts';
import { createTrigger } from '../../_sdk/testing/trigger-kit.ts';
import { typeErrors } from '../../_sdk/testing/vendor-types.ts';
import { fakeGoogle } from './fake-google.ts';

/** Undoes the text of a query, as far as the vendor's types need it. */
const typedQuery = (query, lists) =>
  Object.fromEntries(
    Object.entries(query).map(([name, text]) => {
      if (lists.includes(name)) return [name, [text]];
      const isTyped =
        /^(true|false)$/.test(text) || ['pageSize', 'maxResults', 'count', 'conferenceDataVersion'].includes(name);
      return [name, isTyped ? JSON.parse(text) : text];
    }),
  );

/** Long lists and texts say no more to the compiler than short ones. */
const shortened = (_key, value) => {
  if (Array.isArray(value)) return value.slice(0, 3);
  return typeof value === 'string' ? value.slice(0, 20) : value;
};

/**
 * For a test file in Node. Gives a function that makes a new fake, with ways to run actions and triggers against it.
 * At the file's end, the compiler checks each request that was made against the vendor's type of its parameters, and
 * each answer of the fake against the type of that method's answer. `methods` gives both for each method and path.
 */
export function googleTests(type, { api, methods, listParameters = [] }) {
  const checks = new Map();
  afterAll(() => {
    const imports = Object.entries(api).map(
      ([name, module]) => `import type { ${name} } from '@googleapis/${module}';`,
    );
    expect(typeErrors(imports.join('\n'), [...checks.values()])).toBe('');
  });
  function check(name, value) {
    const text = JSON.stringify(value, shortened);
    checks.set(name + text.replace(/:("(\\.|[^"])*"|[\d.]+)/g, ''), [name, JSON.parse(text)]);
  }

  return function newGoogle(options) {
    const google = fakeGoogle({ accessToken: TEST_KEY, ...options });
    async function answer(call) {
      const response = await google.answer(call);
      const route = `${call.method} ${call.path}`;
      const [, parameters, result] =
        methods.find(([pattern]) => pattern.test(route)) ?? expect.fail(`No type for ${route}`);
      const { upload_id, ...query } = call.query;
      if (!upload_id) check(parameters, { ...typedQuery(query, listParameters), requestBody: call.body });
      const isJson = response.ok && response.headers.get('content-type') === 'application/json';
      if (isJson && result) check(result, await response.clone().json());
      return response;
    }
    const against = { answer, connection: google.valuesFor(type, TEST_URL) };
    const step = (action, more) => createStep(action, { ...against, ...more });
    return {
      google,
      step,
      run: (action, input) => step(action).run(input),
      trigger: (definition, config) => createTrigger(definition, config, against),
    };
  };
}
