import type { Env } from '../../store/bindings.ts';
import { database } from '../../store/database.ts';
import { getObject, putObject, runPrefix } from '../../store/objects.ts';
import { readVariables } from '../../store/variables.ts';
import { memoryOf } from '../client/conversations.ts';
import { callStore } from '../client/key-values.ts';
import { fromVersion, requirePublished } from '../client/launch.ts';
import { callRun, startRun } from '../client/runs.ts';
import { publishMessage } from '../client/topics.ts';
import type { RunOrigin } from '../journal/header.ts';
import type { Overflow } from '../journal/values.ts';
import { openForCalls } from '../oauth/access-tokens.ts';
import { outboundFor } from '../outbound/guard.ts';
import type { RunServices } from '../steps/services.ts';
import type { Slice } from '../steps/slice.ts';
import { filesFor } from './run-files.ts';

// What a run reaches outside its own object, on the real platform.

/** Long enough to spare a loop a query for each pass, short enough that an edit shows in runs under way. */
const FRESH_MS = 5000;

export function overflowFor(env: Env, { workspaceId, id }: Pick<RunOrigin, 'workspaceId' | 'id'>): Overflow {
  const prefix = runPrefix(workspaceId, id);
  return {
    put: (name, json) => putObject(env.FILES, prefix + name, json),
    async get(name) {
      const object = await getObject(env.FILES, prefix + name);
      if (!object) throw new Error(`A stored value of this run is missing from R2: ${name}`);
      return object.text();
    },
  };
}

export function platformServices(env: Env, run: RunOrigin, reserve: Slice['reserve']): RunServices {
  const { id: runId, workspaceId } = run;
  const origin = env.RUNNEL_URL?.replace(/\/+$/, '') || run.origin;
  const reads = new Map<string, { at: number; value: Promise<unknown> }>();

  function recently<Value>(key: string, read: () => Promise<Value>): Promise<Value> {
    const known = reads.get(key);
    if (known && Date.now() - known.at < FRESH_MS) return known.value as Promise<Value>;
    const value = reserve('platformCalls').then(read);
    reads.set(key, { at: Date.now(), value });
    value.catch(() => reads.delete(key));
    return value;
  }

  return {
    now: () => Date.now(),
    random: () => Math.random(),
    origin,
    connection: (name) => recently(`connection ${name}`, () => openForCalls(env, workspaceId, name)),
    variables: () => recently('variables', () => readVariables(database(env), workspaceId)),

    ...outboundFor(env, () => reserve('subrequests')),

    files: filesFor(env, { workspaceId, runId, origin }, reserve),

    store: {
      async get(key) {
        await reserve('objectCalls');
        const entry = await callStore(env, workspaceId, (store) => store.find(key));
        return { found: entry !== undefined, value: entry?.value ?? null };
      },
      async change(change, id) {
        await reserve('objectCalls');
        return callStore(env, workspaceId, (store) => store.change(change, id));
      },
    },
    memory: memoryOf(env, run.workflowId, () => reserve('platformCalls')),

    async publish(message) {
      await reserve('platformCalls');
      return publishMessage(env, { ...message, workspaceId, hops: run.hops });
    },

    async startChild({ id, workflow, input, retry }) {
      await reserve('platformCalls');
      const existing = await callRun(env, id, (child) => child.find(workspaceId));
      const isUnfinished = existing?.status === 'failed' || existing?.status === 'cancelled';
      if (existing && !(retry && isUnfinished)) return existing;
      const published = await requirePublished(env, workspaceId, workflow);
      if (existing)
        return callRun(env, id, (child) =>
          child.retry(workspaceId, { version: published.version, document: published.document }),
        );
      const lineage = {
        parent: runId,
        hops: run.hops,
        depth: (run.depth ?? 0) + 1,
        reportsFailure: run.reportsFailure,
        recursive: workflow === run.workflowId || undefined,
      };
      return startRun(env, { ...fromVersion(published), ...lineage, id, input });
    },
  };
}
