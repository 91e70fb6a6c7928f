import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import PostalMime from 'postal-mime';
import { SMTPServer } from 'smtp-server';

const LOGIN = { username: 'shop@example.com', password: ' a pass word 7f3a ' };

/** A certificate for localhost. A process trusts it when NODE_EXTRA_CA_CERTS is its `path`. */
export function makeCertificate() {
  const folder = mkdtempSync(join(tmpdir(), 'runnel-certificate-'));
  const [keyPath, path] = [join(folder, 'key.pem'), join(folder, 'certificate.pem')];
  const options = '-x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=localhost -addext subjectAltName=DNS:localhost';
  execFileSync('openssl', ['req', ...options.split(' '), '-keyout', keyPath, '-out', path], { stdio: 'ignore' });
  return {
    path,
    key: readFileSync(keyPath),
    cert: readFileSync(path),
    remove: () => rmSync(folder, { recursive: true }),
  };
}

const refusal = (responseCode, message) => Object.assign(new Error(message), { responseCode });

/**
 * A real SMTP server on loopback, which wants a login and sends only for its own domain. `values` is a connection to it.
 * `refused` maps an address to the code that it gets. `security` is `none`, or with a certificate `tls` or `starttls`.
 */
export async function startMailServer({ security = 'none', certificate = {} } = {}) {
  const state = { mails: [], logins: [], refused: new Map() };
  const server = new SMTPServer({
    key: certificate.key,
    cert: certificate.cert,
    secure: security === 'tls',
    disabledCommands: security === 'none' ? ['STARTTLS'] : [],
    allowInsecureAuth: security === 'none',
    disableReverseLookup: true,
    closeTimeout: 1,
    onAuth({ username, password }, _session, done) {
      state.logins.push(username);
      if (username === LOGIN.username && password === LOGIN.password) done(null, { user: username });
      else done(refusal(535, 'Authentication failed'));
    },
    onMailFrom: ({ address }, _session, done) =>
      done(address.endsWith('@example.com') ? null : refusal(553, 'Sender not owned')),
    onRcptTo: ({ address }, _session, done) =>
      done(state.refused.has(address) ? refusal(state.refused.get(address), 'Not now or not here') : null),
    async onData(stream, { envelope, secure }, done) {
      const raw = await buffer(stream);
      const recipients = envelope.rcptTo.map(({ address }) => address);
      state.mails.push({ ...(await PostalMime.parse(raw)), raw, recipients, secure });
      done();
    },
  });
  // A client that does not trust the certificate hangs up, which the server takes for an error.
  server.on('error', () => {});
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const host = security === 'none' ? '127.0.0.1' : 'localhost';
  const values = { host, port: server.server.address().port, security, ...LOGIN };
  return Object.assign(state, { values, stop: () => new Promise((resolve) => server.close(resolve)) });
}
