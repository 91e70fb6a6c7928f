import type { Env } from '../../store/bindings.ts';
import { withRetries } from '../../store/transient.ts';
import type { KeyValueStore } from '../key-value/key-value-store.ts';

/** Calls a workspace's store. The call is repeated after a transient failure, so it must be safe to repeat. */
export const callStore = <Result>(env: Env, workspaceId: string, call: (store: KeyValueStore) => Promise<Result>) =>
  withRetries(() => call(env.KEY_VALUES.getByName(workspaceId) as unknown as KeyValueStore));
