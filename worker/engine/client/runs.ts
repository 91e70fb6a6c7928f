import type { Env } from '../../store/bindings.ts';
import { withRetries } from '../../store/transient.ts';
import { Refusal } from '../../workflow/refusal.ts';
import type { Run } from '../../workflow/run.ts';
import type { StartRequest } from '../journal/header.ts';
import type { RunObject } from '../object/run-object.ts';

export const noSuchRun = (id: string) => new Refusal('not_found', `There is no run "${id}"`);

export const RUN_ID = /^[0-9a-z]{24}$/;

/** Calls a run's object. The call is repeated after a transient failure, so it must be safe to repeat. */
export function callRun<Result>(env: Env, id: string, call: (run: RunObject) => Promise<Result>): Promise<Result> {
  if (!RUN_ID.test(id)) return Promise.reject(noSuchRun(id));
  // A stub can stay broken after an error, so each attempt takes a new one.
  // Its own type is of no use here: it maps every `unknown` to `never`.
  return withRetries(() => call(env.RUNS.getByName(id) as unknown as RunObject));
}

/**
 * Starts a run, or finds the one that has this id. It resolves only once the run is durable,
 * and as late as `waitMs` after that if the run has not ended.
 */
export const startRun = (env: Env, request: StartRequest, waitMs = 0): Promise<Run> =>
  callRun(env, request.id, (run) => run.start(request, waitMs));
