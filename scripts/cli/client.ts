import type { ApiErrorBody } from '../../worker/shapes/common.ts';
import type { Issue } from '../../worker/workflow/issues.ts';
import { UserError } from '../environment/user-error.ts';

export class ApiError extends UserError {
  readonly status: number;
  readonly issues: Issue[];

  constructor(status: number, { message, issues = [] }: Partial<ApiErrorBody['error']>) {
    super(message ?? `The instance answered ${status}`);
    this.status = status;
    this.issues = issues;
  }
}

export interface Page<Item> {
  items: Item[];
  next: string | null;
}

export const segment = encodeURIComponent;

/** One instance's API. */
export class Client {
  readonly origin: string;
  readonly key: string;

  constructor(url: string, key: string | undefined) {
    const parsed = URL.parse(url);
    if (!parsed?.protocol.startsWith('http'))
      throw new UserError(`"${url}" is not an address such as http://127.0.0.1:8787`);
    if (!key?.trim()) throw new UserError('This needs an API key. Set RUNNEL_API_KEY, or pass --key');
    if (!/^[!-~]+$/.test(key.trim()))
      throw new UserError('The API key holds a character that no key has. Copy it again');
    this.origin = parsed.origin;
    this.key = key.trim();
  }

  async send(method: string, path: string, body?: unknown): Promise<Response> {
    const response = await fetch(`${this.origin}/api${path}`, {
      method,
      headers: { authorization: `Bearer ${this.key}`, 'content-type': 'application/json' },
      body: body === undefined || body instanceof Uint8Array ? body : JSON.stringify(body),
    }).catch((error: Error) => {
      throw new UserError(
        `Nothing answers at ${this.origin} (${(error.cause as Error | undefined)?.message ?? error.message}). Start Runnel, or pass --url`,
      );
    });
    if (response.ok) return response;
    throw new ApiError(
      response.status,
      ((await response.json().catch(() => ({}))) as Partial<ApiErrorBody>).error ?? {},
    );
  }

  async call<Reply>(method: string, path: string, body?: unknown): Promise<Reply> {
    const response = await this.send(method, path, body);
    return response.json().catch(() => {
      throw new UserError(`${this.origin} does not answer as Runnel does. Check --url`);
    }) as Promise<Reply>;
  }

  /** Every item of a list, a page at a time. */
  async *list<Item>(path: string, query: Record<string, string | undefined> = {}): AsyncGenerator<Item> {
    const given = Object.entries({ limit: '200', ...query }).filter(
      (entry): entry is [string, string] => entry[1] !== undefined,
    );
    for (let cursor: string | null = ''; cursor !== null; ) {
      const page: Page<Item> = await this.call(
        'GET',
        `${path}?${new URLSearchParams(cursor ? [...given, ['cursor', cursor]] : given)}`,
      );
      yield* page.items;
      cursor = page.next;
    }
  }
}
