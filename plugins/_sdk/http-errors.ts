import { decompressedBody } from './body/decompress.ts';
import type { ConnectionType } from './connection.ts';
import { ActionError } from './errors.ts';
import { readTime } from './values/time.ts';

type ErrorReader = Pick<ConnectionType<unknown>, 'errorMessage' | 'retryDelay'>;

export const isRetryableStatus = (status: number) => status === 408 || status === 429 || status >= 500;

/** Milliseconds that a Retry-After header asks for, given as seconds or as a date. */
export function retryAfterMs(headers: Headers): number | undefined {
  const text = headers.get('retry-after')?.trim();
  if (!text) return undefined;
  const delay = /^\d+(\.\d+)?$/.test(text) ? Number(text) * 1000 : (readTime(text) ?? Number.NaN) - Date.now();
  return Number.isNaN(delay) ? undefined : Math.max(0, delay);
}

async function startOfBody(response: Response): Promise<string> {
  const decoder = new TextDecoder();
  let text = '';
  try {
    for await (const chunk of decompressedBody(response) ?? []) {
      text += decoder.decode(chunk, { stream: true });
      if (text.length > 16_000) break;
    }
  } catch {
    // The status alone still says what happened.
  }
  return text;
}

function parsedOrUndefined(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function ownWords(body: unknown, service?: ErrorReader): string | undefined {
  try {
    return service?.errorMessage?.(body);
  } catch {
    return undefined;
  }
}

export async function statusError(response: Response, url: URL, service?: ErrorReader): Promise<ActionError> {
  const { status, headers } = response;
  const text = await startOfBody(response);
  const body = parsedOrUndefined(text);
  // Shortened later, after secrets are masked: cutting here could leave half of one readable.
  const detail = ownWords(body, service) ?? text.trim();
  const advice = service?.retryDelay?.({ status, headers, body });
  const retry = advice === undefined ? isRetryableStatus(status) : advice !== false;
  const ownDelay = advice === false ? undefined : advice;
  return new ActionError(`${url.host} answered ${status}${detail ? `: ${detail}` : ''}`, {
    status,
    retry,
    retryAfterMs: retry ? (retryAfterMs(headers) ?? ownDelay) : undefined,
  });
}
