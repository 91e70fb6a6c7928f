import type { ApiErrorBody } from '../../worker/shapes/common.ts';
import type { Issue } from '../../worker/workflow/issues.ts';

export class ApiError extends Error {
  /** 0 when the server could not be reached. */
  readonly status: number;
  readonly issues: Issue[];

  constructor(status: number, message: string, issues: Issue[] = []) {
    super(message);
    this.status = status;
    this.issues = issues;
  }

  /** Whether the same request could work later. */
  get isPassing(): boolean {
    return this.status === 0 || this.status === 429 || this.status >= 500;
  }
}

export interface Page<Item> {
  items: Item[];
  next: string | null;
}

declare global {
  /** What public/early.js asked for while the app was loading, by path. */
  var earlyAnswers: Map<string, Promise<Response | undefined>> | undefined;
}

/** An early answer serves once. A refusal is no use, since the visitor may have signed in since. */
async function takeEarlyAnswer(path: string): Promise<Response | undefined> {
  const answer = globalThis.earlyAnswers?.get(path);
  globalThis.earlyAnswers?.delete(path);
  const response = await answer;
  return response?.ok ? response : undefined;
}

/** For a body or an answer that is not one JSON value. A refusal is thrown. */
export async function send(path: string, init: RequestInit): Promise<Response> {
  const response = await fetch(`/api${path}`, init).catch(() => {
    throw new ApiError(0, 'The server cannot be reached');
  });
  if (response.ok) return response;
  // better-auth's routes put the message at the top.
  const refusal: Partial<ApiErrorBody> & { message?: string } = await response.json().catch(() => ({}));
  throw new ApiError(
    response.status,
    refusal.error?.message ?? refusal.message ?? `The server answered ${response.status}`,
    refusal.error?.issues,
  );
}

export async function api<Reply>(method: string, path: string, body?: unknown): Promise<Reply> {
  const init =
    body === undefined
      ? { method }
      : { method, headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
  const early = method === 'GET' && globalThis.earlyAnswers?.has(path) && (await takeEarlyAnswer(path));
  return (early || (await send(path, init))).json();
}

/** Reads every page of a list. */
export async function listAll<Item>(path: string, query: Record<string, string> = {}): Promise<Item[]> {
  const items: Item[] = [];
  for (let cursor: string | null = ''; cursor !== null; ) {
    const page: Page<Item> = await api(
      'GET',
      `${path}?${new URLSearchParams({ ...query, limit: '200', ...(cursor && { cursor }) })}`,
    );
    items.push(...page.items);
    cursor = page.next;
  }
  return items;
}
