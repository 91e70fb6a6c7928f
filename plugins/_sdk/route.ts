import type { Awaitable, PluginHost } from './host.ts';

export interface RouteContext extends PluginHost {
  params: Record<string, string>;
  /** The caller's workspace. Unset on a public route. */
  workspaceId?: string;
}

/** An address under `/plugins/<plugin name>`. Its answers can run no script and set no cookie. */
export interface PluginRoute {
  method: 'get' | 'post' | 'put' | 'patch' | 'delete';
  /** Starts with a slash, and has parameters in braces: `/orders/{id}`. */
  path: string;
  /** The permission that the caller needs. A public route does its own checking. */
  access: 'public' | 'trigger' | 'read' | 'write' | 'manage';
  handle(request: Request, context: RouteContext): Awaitable<Response>;
}
