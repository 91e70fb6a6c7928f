import type { Caller } from '../auth/caller.ts';
import type { Env } from '../store/bindings.ts';

/** Who is asking, and where. REST and MCP both hand this to the same functions. */
export interface Requester extends Caller {
  env: Env;
  /** The address that the request came to. */
  origin: string;
}
