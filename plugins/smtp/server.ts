import { once } from 'node:events';
import { connect, isIP } from 'node:net';
import { connect as connectSecurely } from 'node:tls';
import type { Transporter } from 'nodemailer';
import type { SMTPSentMessageInfo } from 'nodemailer/lib/smtp-transport';
import { ActionError, type ConnectionContext, messageOf, z } from '../_sdk/index.ts';

const TLS_PORTS = [465, 2465];
const GREETING_MS = 10_000;

interface Server {
  host: string;
  port: number;
  username?: string;
  password?: string;
  security: 'auto' | 'tls' | 'starttls' | 'none';
}

const failureSchema = z.object({ code: z.string().optional(), responseCode: z.number().optional() });

/** In SMTP, a code of 4xx means "try later" and one of 5xx "never". */
export const isTemporary = (responseCode: number | undefined) => responseCode !== undefined && responseCode < 500;

function toActionError(error: unknown, { host, port }: Server): ActionError {
  if (error instanceof ActionError) return error;
  const { code, responseCode } = failureSchema.safeParse(error).data ?? {};
  const message = messageOf(error);
  const retry = isTemporary(responseCode);
  if (code === 'EAUTH') return new ActionError(`${host} refused the user or the password: ${message}`, { retry });
  if (code === 'ETLS' || /certificate|ssl|tls/i.test(responseCode ? '' : message))
    return new ActionError(
      `No encrypted connection to ${host}:${port} could be made: ${message}. Check the port, the encryption and the server's certificate`,
      { retry },
    );
  if (responseCode || code === 'EENVELOPE' || code === 'EMESSAGE')
    return new ActionError(`${host} refused the email: ${message}`, { retry });
  return new ActionError(
    `The connection to ${host}:${port} failed: ${message}. Check the server, its port, the encryption and its certificate`,
    { retry: true },
  );
}

/** Opens one connection for `work`, and closes it however that ends. */
export async function withServer<Result>(
  { connection: server, admitSocket, signal }: ConnectionContext<Server>,
  work: (transport: Transporter<SMTPSentMessageInfo>) => Promise<Result>,
): Promise<Result> {
  const { host, port, username, password, security } = server;
  await admitSocket?.(new URL(`smtp://${host}:${port}`));
  const { createTransport } = await import('nodemailer');
  const secure = security === 'tls' || (security === 'auto' && TLS_PORTS.includes(port));

  // The socket is opened here, since the library would look the name up in its own way.
  const socket = secure
    ? connectSecurely({ host, port, servername: isIP(host) ? undefined : host })
    : connect({ host, port });
  const close = () => socket.destroy();
  signal.addEventListener('abort', close);
  try {
    await once(socket, secure ? 'secureConnect' : 'connect', { signal });
    // The library listens from when it is given the socket. An error before that must not end the process.
    socket.on('error', () => {});
    const transport = createTransport({
      host,
      port,
      secure,
      secured: secure,
      connection: socket,
      // Without this, whoever is in between could strip STARTTLS and read the password.
      requireTLS: !secure && security !== 'none',
      ignoreTLS: security === 'none',
      auth: username ? { user: username, pass: password ?? '' } : undefined,
      greetingTimeout: GREETING_MS,
      disableFileAccess: true,
      disableUrlAccess: true,
    });
    return await work(transport);
  } catch (error) {
    signal.throwIfAborted();
    throw toActionError(error, server);
  } finally {
    signal.removeEventListener('abort', close);
    close();
  }
}
