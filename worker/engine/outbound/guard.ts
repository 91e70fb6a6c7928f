import { ActionError } from '../../../plugins/_sdk/index.ts';
import type { Env } from '../../store/bindings.ts';
import { isPrivateHost } from './addresses.ts';
import { beginOutsideWork } from './drain.ts';
import { hyperdriveFor } from './hyperdrive.ts';

type Rules = Pick<Env, 'RUNNEL_BLOCK_PRIVATE' | 'RESOLVER' | 'RUNNEL_LOCAL'>;

/** Any value but a plain "no" blocks, so that a misspelt one errs on the safe side. */
const blocksPrivate = (setting: unknown) => !/^(|false|0|no|off)$/i.test(String(setting ?? '').trim());

async function leadsToPrivate({ RESOLVER }: Rules, hostname: string): Promise<boolean> {
  if (isPrivateHost(hostname)) return true;
  if (!RESOLVER || hostname.startsWith('[')) return false;
  const answer = await RESOLVER.fetch(`http://resolver/?${new URLSearchParams({ name: hostname })}`);
  const addresses = await answer.json<string[]>();
  if (addresses.length === 0) throw new ActionError(`No address was found for ${hostname}`, { retry: true });
  return addresses.some(isPrivateHost);
}

/** Throws a final `ActionError` for an address that this instance may not call. */
async function refusePrivate(env: Rules, { hostname }: URL): Promise<void> {
  if (blocksPrivate(env.RUNNEL_BLOCK_PRIVATE) && (await leadsToPrivate(env, hostname)))
    throw new ActionError(`${hostname} is a private address, which this instance does not call (RUNNEL_BLOCK_PRIVATE)`);
}

/** `fetch` for any address that a user chose. It follows no redirect, since the next address needs checking too. */
export async function guardedFetch(env: Rules, url: URL | string, init?: RequestInit): Promise<Response> {
  await refusePrivate(env, new URL(url));
  const end = env.RUNNEL_LOCAL ? await beginOutsideWork('call') : undefined;
  try {
    return await fetch(url, { ...init, redirect: 'manual' });
  } finally {
    end?.();
  }
}

/** The two ways out of the instance. Each call first waits for `reserve`, which keeps it within a budget. */
export function outboundFor(env: Env, reserve?: () => Promise<void>) {
  return {
    async fetch(url: URL, init: RequestInit): Promise<Response> {
      await reserve?.();
      return guardedFetch(env, url, init);
    },
    async admitSocket(address: URL): Promise<URL> {
      const pooled = hyperdriveFor(env, address);
      if (!pooled) await refusePrivate(env, address);
      await reserve?.();
      return pooled ?? address;
    },
  };
}
