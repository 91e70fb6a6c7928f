import { UserError } from '../environment/user-error.ts';

const TIMEOUT_MS = 60_000;
const PAGE_SIZE = 50;

/** The permission that a token needs for each part of the API. */
const PERMISSIONS = [
  { path: /\/d1\//, name: 'D1' },
  { path: /\/r2\//, name: 'Workers R2 Storage' },
  { path: /\/workers\//, name: 'Workers Scripts' },
];
const NOT_PERMITTED = [7403, 9109, 10_000];

export class CloudflareError extends UserError {
  readonly code: number | undefined;

  constructor(message: string, code?: number) {
    super(message);
    this.code = code;
  }

  get isNotPermitted(): boolean {
    return this.code !== undefined && NOT_PERMITTED.includes(this.code);
  }
}

interface Envelope<Result> {
  success?: boolean;
  result: Result;
  errors?: { code: number; message: string }[];
}

function refusal(path: string, status: number, errors: Envelope<unknown>['errors']): CloudflareError {
  const { code, message } = errors?.[0] ?? { code: undefined, message: `HTTP ${status}` };
  const error = new CloudflareError(`Cloudflare refused ${path}: ${message}${code ? ` [code: ${code}]` : ''}`, code);
  const permission = PERMISSIONS.find((candidate) => candidate.path.test(path));
  if (error.isNotPermitted && permission) {
    error.message += `\nThe API token needs the permission "Account, ${permission.name}, Edit". Add it in the dashboard under My Profile, API Tokens, and deploy again. A build names its token under the Worker's Settings, Build.`;
  }
  return error;
}

/** Cloudflare's REST API, at the address that wrangler uses. `path` is below `prefix`. */
export class CloudflareApi {
  readonly #headers: Record<string, string>;
  readonly #prefix: string;

  constructor(headers: Record<string, string>, prefix = '') {
    this.#headers = headers;
    this.#prefix = prefix;
  }

  forAccount(id: string): CloudflareApi {
    return new CloudflareApi(this.#headers, `/accounts/${encodeURIComponent(id)}`);
  }

  /** A POST when there is a body, and otherwise a GET. */
  async call<Result>(path: string, body?: unknown): Promise<Result> {
    const base = process.env.CLOUDFLARE_API_BASE_URL ?? 'https://api.cloudflare.com/client/v4';
    const response = await fetch(base + this.#prefix + path, {
      method: body ? 'POST' : 'GET',
      headers: { ...this.#headers, 'content-type': 'application/json' },
      body: body ? JSON.stringify(body) : undefined,
      signal: AbortSignal.timeout(TIMEOUT_MS),
    }).catch((error: Error) => {
      throw new CloudflareError(`Cloudflare could not be reached: ${error.cause ?? error.message}`);
    });
    const envelope = (await response.json().catch(() => undefined)) as Envelope<Result> | undefined;
    if (!envelope?.success) throw refusal(path, response.status, envelope?.errors);
    return envelope.result;
  }

  /** Undefined when Cloudflare answers with the code for "absent". Any other failure is thrown. */
  async find<Result>(path: string, absentCode: number): Promise<Result | undefined> {
    try {
      return await this.call<Result>(path);
    } catch (error) {
      if (error instanceof CloudflareError && error.code === absentCode) return undefined;
      throw error;
    }
  }

  async list<Item>(path: string, query: Record<string, string> = {}): Promise<Item[]> {
    const items: Item[] = [];
    for (let page = 1; ; page++) {
      const search = new URLSearchParams({ ...query, page: String(page), per_page: String(PAGE_SIZE) });
      const found = await this.call<Item[]>(`${path}?${search}`);
      items.push(...found);
      if (found.length < PAGE_SIZE) return items;
    }
  }
}
