import type { Env } from '../../store/bindings.ts';
import type { TriggerAddress } from '../../store/triggers.ts';
import { findTarget, type Target } from '../target.ts';
import type { ServiceHost } from './service.ts';
import { type SourceNode, sourceOf } from './settings.ts';
import type { SourceStore } from './source-store.ts';

export const isSameTrigger = (a: TriggerAddress, b: TriggerAddress) =>
  a.workflowId === b.workflowId && a.nodeId === b.nodeId;

export const toSourceNode = ({ id, type, config, connection }: SourceNode): SourceNode => ({
  id,
  type,
  config,
  connection,
});

/** The trigger at this address, if its published version listens to this source. */
export async function findSubscriber(env: Env, source: string, address: TriggerAddress): Promise<Target | undefined> {
  const target = await findTarget(env, address);
  return target?.published && sourceOf(target, target.node) === source ? target : undefined;
}

/** Those of a source's subscribers that still are. They are read each time, since a switch must act at once. */
export async function readSubscribers({ env, reserve }: ServiceHost, { state }: SourceStore): Promise<Target[]> {
  const targets: Target[] = [];
  for (const address of state.subscribers) {
    await reserve('platformCalls');
    const target = await findSubscriber(env, state.id, address);
    if (target) targets.push(target);
  }
  return targets;
}

/** Forgets the subscribers that have gone, and gives those that are switched on. */
export async function updateSubscribers(host: ServiceHost, store: SourceStore): Promise<Target[]> {
  const targets = await readSubscribers(host, store);
  store.update({
    subscribers: targets.map(({ workflowId, nodeId }) => ({ workflowId, nodeId })),
    node: toSourceNode(targets[0]?.node ?? store.state.node),
  });
  return targets.filter(({ offBecause }) => !offBecause);
}
