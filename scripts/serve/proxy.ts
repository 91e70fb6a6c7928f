import { once } from 'node:events';
import { Agent, createServer, type IncomingMessage, request, type ServerResponse } from 'node:http';
import { type AddressInfo, connect, isIPv6 } from 'node:net';
import type { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { LOOPBACK } from './defaults.ts';

/** Cloudflare's limit. Node's own is 16 KB. */
const HEADER_BYTES = 128 * 1024;
/** workerd closes an idle connection after 5 seconds, and a request sent just then would be lost. */
const IDLE_MS = 2000;
const POLL_MS = 10;
const EVERY_ADDRESS = ['0.0.0.0', '::'];

/** Miniflare takes orders from headers of its own, such as which of its workers is to answer. */
const withoutMiniflareHeaders = (raw: string[]) =>
  raw.filter((_, index) => !/^mf-/i.test(raw[index - (index % 2)] ?? ''));

/** Keeps the port open while the runtime behind it is replaced. It passes requests and answers on as they come. */
export class HoldingProxy {
  /** The port of the runtime. */
  target = 0;
  /** How many requests it has passed on. */
  passed = 0;
  readonly #agent = new Agent({ keepAlive: true, timeout: IDLE_MS });
  readonly #server = createServer({ maxHeaderSize: HEADER_BYTES, requestTimeout: 0, requireHostHeader: false });
  /** Oldest first. */
  readonly #underWay = new Set<{ since: number }>();
  #held?: Promise<unknown>;

  constructor() {
    this.#server.on('request', (incoming, outgoing) => this.pass(() => this.#forward(incoming, outgoing)));
    this.#server.on('upgrade', (incoming, socket, head) => {
      socket.on('error', () => socket.destroy());
      return this.pass(async () => this.#tunnel(incoming, socket, head));
    });
  }

  /** How long the oldest request has been under way. */
  get longestRequestMs(): number {
    const [oldest] = this.#underWay;
    return oldest ? Date.now() - oldest.since : 0;
  }

  async listen(port: number, host: string): Promise<string> {
    await once(this.#server.listen(port, host), 'listening');
    const name = EVERY_ADDRESS.includes(host) ? LOOPBACK : host;
    return `http://${isIPv6(name) ? `[${name}]` : name}:${(this.#server.address() as AddressInfo).port}`;
  }

  close(): void {
    this.#server.close().closeAllConnections();
    this.#agent.destroy();
  }

  /** Makes a call to the runtime once nothing is held, and counts it as a request under way. */
  async pass<Result>(call: () => Promise<Result>): Promise<Result> {
    while (this.#held) await this.#held;
    const entry = { since: Date.now() };
    this.#underWay.add(entry);
    this.passed++;
    try {
      return await call();
    } finally {
      this.#underWay.delete(entry);
    }
  }

  /** Holds new requests back, and does `work` once those under way have ended. It gives up on them after `waitMs`. */
  async whileIdle(waitMs: number, work: () => Promise<boolean>): Promise<boolean> {
    while (this.#held) await this.#held;
    const { promise, resolve } = Promise.withResolvers<void>();
    this.#held = promise;
    try {
      const deadline = Date.now() + waitMs;
      while (this.#underWay.size > 0 && Date.now() < deadline) await sleep(POLL_MS);
      if (this.#underWay.size > 0) return false;
      return await work();
    } finally {
      this.#held = undefined;
      resolve();
    }
  }

  #forward(incoming: IncomingMessage, outgoing: ServerResponse): Promise<unknown> {
    if (outgoing.destroyed) return Promise.resolve();
    const ended = new Promise((resolve) => outgoing.once('close', resolve));
    const fail = (error: Error) => {
      if (!outgoing.headersSent) outgoing.writeHead(502).end(`The runtime did not answer: ${error.message}`);
      else if (!outgoing.writableEnded) outgoing.destroy();
    };
    try {
      this.#send(incoming, outgoing, fail);
    } catch (error) {
      fail(error as Error);
    }
    return ended;
  }

  #send(incoming: IncomingMessage, outgoing: ServerResponse, fail: (error: Error) => void): void {
    const { method, url: path } = incoming;
    const headers = withoutMiniflareHeaders(incoming.rawHeaders);
    const options = { host: LOOPBACK, port: this.target, agent: this.#agent, maxHeaderSize: HEADER_BYTES };
    let answer: IncomingMessage | undefined;
    const upstream = request({ ...options, method, path, headers }, (response) => {
      answer = response.on('error', fail);
      outgoing.writeHead(response.statusCode ?? 502, response.statusMessage, response.rawHeaders);
      // A stream's first part may be long in coming.
      if (!response.headers['content-length']) outgoing.flushHeaders();
      // Ending may close the connection, and a sender that is still uploading would then never read the answer.
      response.pipe(outgoing, { end: false });
      response.once('end', () => {
        if (incoming.complete) return outgoing.end();
        incoming.once('end', () => outgoing.end());
        upstream.destroy();
      });
    });
    // The runtime may answer and hang up while a body that it refuses is still being sent.
    upstream.on('error', (error) => answer ?? fail(error));
    upstream.on('close', () => incoming.unpipe(upstream).resume());
    outgoing.once('close', () => outgoing.writableFinished || upstream.destroy());
    incoming.pipe(upstream);
  }

  /** A WebSocket does not put a restart off. Its client reconnects, as it does after a deploy. */
  #tunnel({ method, url, rawHeaders }: IncomingMessage, socket: Duplex, head: Buffer): void {
    const upstream = connect({ host: LOOPBACK, port: this.target, noDelay: true });
    const headers = withoutMiniflareHeaders(rawHeaders)
      .map((text, index) => (index % 2 === 0 ? `${text}: ` : `${text}\r\n`))
      .join('');
    upstream.write(`${method} ${url} HTTP/1.1\r\n${headers}\r\n`, 'latin1');
    upstream.write(head);
    upstream.on('error', () => socket.destroy());
    socket.on('close', () => upstream.destroy());
    socket.pipe(upstream).pipe(socket);
  }
}
