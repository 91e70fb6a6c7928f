import { fakeGoogle } from '../../plugins/_google/testing/fake-google.ts';
import { startReceiver } from './receiver.ts';

/** The fake of Google on loopback, for an instance that runs as a process of its own. Its consent page has "Allow". */
export async function startFakeGoogle(options) {
  const google = fakeGoogle(options);
  const server = await startReceiver(async (call) => {
    const response = await google.answer({ ...call, url: new URL(call.url, server.url) });
    const body = new Uint8Array(await response.arrayBuffer());
    return { status: response.status, headers: Object.fromEntries(response.headers), body };
  });
  const valuesFor = (type) => google.valuesFor(type, server.url);

  return {
    ...google,
    ...server,
    valuesFor,
    /** Makes a connection of this type in an instance, and consents to it. Gives its name. */
    async connect(app, type, name = type) {
      await app.api('POST', '/connections', { name, type, values: valuesFor(type) });
      const { url } = await app.api('POST', `/connections/${name}/authorize`);
      const response = await fetch(google.accounts.allow(url));
      if (!response.ok) throw new Error(`The consent failed: ${await response.text()}`);
      return name;
    },
  };
}
