import { codecFor } from '../engine/registry/codecs.ts';
import type { Env } from '../store/bindings.ts';

// What a trigger stores of an event goes through the same codecs as run data, so that encryption covers it too.

export const isSealing = (env: Env) => codecFor(env, '').encode !== undefined;

/** `id` names the delivery or the message. `text` must not start with "!", which JSON and base64 never do. */
export const seal = async (env: Env, id: string, text: string) => (await codecFor(env, id).encode?.(text)) ?? text;

export const unseal = (env: Env, id: string, text: string) => codecFor(env, id).decode(text);
