import { lookup } from 'node:dns/promises';

/**
 * Tells the Worker the addresses that a name has, for RUNNEL_BLOCK_PRIVATE. Cloudflare's network reaches no private
 * address whatever its name, but this machine's does, and workerd has no way to ask.
 */
export async function resolveName(request: { url: string }): Promise<Response> {
  const found = await lookup(new URL(request.url).searchParams.get('name') ?? '', { all: true }).catch(() => []);
  return Response.json(found.map(({ address }) => address));
}
