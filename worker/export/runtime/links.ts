import type { Run } from './run.ts';

function setting(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`A link needs ${name}. See .env.example`);
  return value;
}

const addressOf = (...segments: string[]) =>
  [setting('PUBLIC_URL').replace(/\/+$/, ''), ...segments.map(encodeURIComponent)].join('/');

/** A plain digest, as that is all the cryptography that a workflow function has on every platform. */
export async function linkSignature(runId: string, event: string): Promise<string> {
  const message = new TextEncoder().encode(JSON.stringify([setting('RUN_TOKEN'), runId, event]));
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', message));
  return Array.from(digest.subarray(0, 16), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

export const runUrl = ({ place }: Run) => addressOf('runs', place.root);

/** An address at which someone without the token can send this one event to this run. */
export async function eventLink({ place: { root } }: Run, event: string): Promise<string> {
  return addressOf('wait', root, event, await linkSignature(root, event));
}

export const approvalLink = (run: Run, node: string) => eventLink(run, `approval:${run.keyOf(node)}`);
