import type { Context } from 'hono';
import type { z } from 'zod';
import { charsetOf, decodeText, parseJson, readBytes } from '../../../plugins/_sdk/index.ts';
import { type Permission, requireCaller } from '../../auth/caller.ts';
import { parseOrRefuse } from '../../operations/input.ts';
import type { Requester } from '../../operations/requester.ts';
import type { Env } from '../../store/bindings.ts';
import { limits } from '../../workflow/limits.ts';

type ParamsOf<Path> = Path extends `${string}{${infer Name}}${infer Rest}`
  ? Record<Name, string> & ParamsOf<Rest>
  : unknown;
type Parsed<Schema> = Schema extends z.ZodType ? z.output<Schema> : undefined;
type Access = Permission | 'public';

interface RouteSpec<Path extends string, Rule extends Access, Query, Body, Reply extends z.ZodType> {
  method: 'get' | 'post' | 'put' | 'patch' | 'delete' | 'all';
  /** With parameters in braces. */
  path: Path;
  /** Set to answer every path under this one too. */
  hasSubpaths?: boolean;
  /** Every route states one. A public route does its own checking. */
  access: Rule;
  /** A route without a summary is left out of the OpenAPI description. */
  summary?: string;
  query?: Query;
  /** The body is read as JSON whatever its Content-Type says, and an empty one counts as `{}`. */
  body?: Body;
  /** Describes a body that `handle` checks itself. */
  describedBody?: z.ZodType;
  status?: 200 | 201 | 202;
  reply?: Reply;
  handle(input: {
    requester: Rule extends 'public' ? undefined : Requester;
    env: Env;
    request: Request;
    params: ParamsOf<Path>;
    query: Parsed<Query>;
    body: Parsed<Body>;
    waitUntil(work: Promise<unknown>): void;
  }): Awaitable<z.input<Reply> | Response>;
}

type Awaitable<Value> = Value | Promise<Value>;

export interface Route extends Omit<RouteSpec<string, Access, z.ZodObject, z.ZodType, z.ZodType>, 'handle'> {
  serve(context: Context<{ Bindings: Env }>): Promise<Response>;
}

/** Undefined for an empty body. */
export async function readJson(request: Request): Promise<unknown> {
  const text = decodeText(await readBytes(request, limits.valueBytes), charsetOf(request.headers.get('content-type')));
  return text.trim() === '' ? undefined : parseJson(text, limits.valueDepth);
}

export function route<
  const Path extends string,
  Rule extends Access,
  Query extends z.ZodObject | undefined = undefined,
  Body extends z.ZodType | undefined = undefined,
  Reply extends z.ZodType = z.ZodNever,
>({ handle, ...spec }: RouteSpec<Path, Rule, Query, Body, Reply>): Route {
  async function serve(context: Context<{ Bindings: Env }>): Promise<Response> {
    const { env, req } = context;
    const request = req.raw;
    const access: Access = spec.access;
    const caller = access === 'public' ? undefined : await requireCaller(env, request, access);
    const input = {
      env,
      request,
      requester: caller && { ...caller, env, origin: new URL(request.url).origin },
      params: req.param(),
      query: spec.query && parseOrRefuse(spec.query, req.query(), 'The query'),
      body: spec.body && parseOrRefuse(spec.body, (await readJson(request)) ?? {}, 'The body'),
      waitUntil: (work: Promise<unknown>) => context.executionCtx.waitUntil(work),
    };
    const result = await handle(input as Parameters<typeof handle>[0]);
    return result instanceof Response ? result : Response.json(result, { status: spec.status ?? 200 });
  }
  return { ...spec, serve };
}
