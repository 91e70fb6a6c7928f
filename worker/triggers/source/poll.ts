import type { PollContext, PollPage } from '../../../plugins/_sdk/index.ts';
import { pagesOfPoll } from '../../../plugins/_sdk/polling.ts';
import type { Target } from '../target.ts';
import type { Service } from './service.ts';
import type { SourceStore } from './source-store.ts';

/** Reads one page, and masks the connection's secrets in its items. */
export async function readPage(
  service: Service,
  position: Pick<PollContext, 'mode' | 'cursor' | 'page'>,
): Promise<PollPage> {
  const { trigger, input, masker } = service;
  const page = (await service.call((context) => trigger.poll?.(input, { ...context, ...position }))) ?? { items: [] };
  return { ...page, items: page.items.map((item) => ({ ...item, data: masker.value(item.data) })) };
}

/** Polls to the last page, and queues runs for the targets. Gives the targets, one for each run. */
export async function poll(store: SourceStore, service: Service, targets: Target[]): Promise<Target[]> {
  const mode = store.state.hasBegun ? 'later' : 'first';
  const { generation } = store.seen;
  const queued: Target[][] = [];
  const pages = pagesOfPoll(async (page) =>
    readPage(service, { mode, page, cursor: await store.unseal(store.state.cursor) }),
  );
  for await (const page of pages) queued.push(await store.take(page, mode === 'first' ? [] : targets, queued.length));
  store.seen.prune(generation);
  return queued.flat();
}
