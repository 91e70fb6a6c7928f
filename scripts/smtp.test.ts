import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { makeCertificate, startMailServer } from '../plugins/smtp/testing/fake.ts';
import { node, workflow } from '../worker/testing/documents.ts';
import { startInstance } from './testing/instance.ts';

// TLS in workerd is not Node's, so only the real process can show that it works.

let app;
let certificate;
beforeAll(async () => {
  certificate = makeCertificate();
  app = await startInstance({ env: { NODE_EXTRA_CA_CERTS: certificate.path } });
}, 300_000);
afterAll(() => app.stop().then(certificate.remove));

async function sendThrough(options) {
  const server = await startMailServer(options);
  onTestFinished(server.stop);
  const connection = `mail-${server.values.port}`;
  await app.api('POST', '/connections', { name: connection, type: 'smtp', values: server.values });
  const email = { to: 'a@example.org', subject: 'Grüße', text: 'Hello', attachments: '{{ steps.file }}' };
  const nodes = {
    file: node('files/put', { name: 'a.txt', content: "{{ 'line\\n'.repeat(100000) }}" }),
    mail: node('smtp/send', email, { connection, retry: { attempts: 1 } }),
  };
  const { id } = await app.api('POST', '/workflows', workflow(nodes, 'start -> file -> mail'));
  const tested = await app.api('POST', `/connections/${connection}/test`, {});
  return { server, tested, run: await app.api('POST', `/workflows/${id}/runs?wait=100`, {}) };
}

test.each(['tls', 'starttls', 'none'])(
  'an email with an attachment arrives with the encryption %s',
  async (security) => {
    const { server, tested, run } = await sendThrough({ security, certificate });
    expect([tested, run.error]).toMatchObject([{ ok: true }, null]);
    expect(server.mails).toMatchObject([{ subject: 'Grüße', secure: security !== 'none' }]);
    expect(Buffer.from(server.mails[0].attachments[0].content).toString() === 'line\n'.repeat(100_000)).toBe(true);
  },
);

test.each(['tls', 'starttls'])('a server whose certificate is not trusted gets no password by %s', async (security) => {
  const untrusted = makeCertificate();
  onTestFinished(untrusted.remove);
  const { server, tested, run } = await sendThrough({ security, certificate: untrusted });
  expect([tested.ok, server.logins, server.mails]).toEqual([false, [], []]);
  expect(run.error.message).toContain('encryption');
});
