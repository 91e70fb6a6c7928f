import { itemsById } from '../../../plugins/_sdk/polling.ts';
import { derivedId } from '../../store/ids.ts';
import { deleteObjectsUnder, runPrefix } from '../../store/objects.ts';
import { readPage } from './poll.ts';
import { Service, type ServiceHost } from './service.ts';
import type { SourceNode } from './settings.ts';

const MOST_TRIED = 5;

export interface TriggerSample {
  /** How many items the service gave. */
  found: number;
  /** What the newest of them would give as `trigger`. Unset when there is none. */
  output?: unknown;
}

/** Reads one page for a draft's trigger. It stores no cursor and marks nothing as seen. */
export async function takeSample(host: ServiceHost, workflowId: string, node: SourceNode): Promise<TriggerSample> {
  const service = await Service.open(host, node);
  const { trigger, input } = service;
  const page = await readPage(service, { mode: 'test', cursor: undefined, page: undefined });
  const wanted = [...itemsById(page.items).values()].filter(({ data }) => trigger.accepts?.(data, input) ?? true);

  // A sample has no run, so its files replace those of the last sample.
  const runId = derivedId(workflowId, node.id, 'sample');
  if (trigger.complete) await deleteObjectsUnder(host.env.FILES, runPrefix(host.workspaceId, runId));
  for (const { data } of wanted.slice(-MOST_TRIED).reverse()) {
    const output = await service.complete(data, { runId, isNew: true });
    if (output !== undefined) return { found: wanted.length, output };
  }
  return { found: 0 };
}
