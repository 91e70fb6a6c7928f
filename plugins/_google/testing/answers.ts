import { TEST_KEY } from '../../_sdk/testing/kit.ts';
import { fakeGoogle } from './fake-google.ts';

function answerOfNewFake(type, fill) {
  const google = fakeGoogle({ accessToken: TEST_KEY });
  fill(google);
  return (call) => {
    // The test of every plugin gives a base URL with no path.
    const { origin, pathname, search } = call.url;
    const base = /^\/(drive|upload)\//.test(pathname) ? origin : google.valuesFor(type, origin).baseUrl;
    return google.answer({ ...call, url: new URL(base + pathname + search) });
  };
}

/** The `answers` of a plugin. Each action gets a new fake, in which `fill` makes what the fields' examples name. */
export const answersFrom = (type, fill) => new Proxy({}, { get: () => answerOfNewFake(type, fill) });
