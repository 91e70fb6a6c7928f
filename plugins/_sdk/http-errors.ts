import { ActionError } from './errors.ts';

export const isRetryableStatus = (status: number) => status === 408 || status === 429 || status >= 500;

/** Milliseconds that a Retry-After header asks for, given as seconds or as a date. */
export function retryAfterMs(headers: Headers): number | undefined {
  const text = headers.get('retry-after')?.trim();
  if (!text) return undefined;
  const delay = /^\d+(\.\d+)?$/.test(text) ? Number(text) * 1000 : Date.parse(text) - Date.now();
  return Number.isNaN(delay) ? undefined : Math.max(0, delay);
}

async function startOfBody(response: Response): Promise<string> {
  const decoder = new TextDecoder();
  let text = '';
  try {
    for await (const chunk of response.body ?? []) {
      text += decoder.decode(chunk, { stream: true });
      if (text.length > 16_000) break;
    }
  } catch {
    // The status alone still says what happened.
  }
  return text;
}

function ownWords(text: string, errorMessage?: (body: unknown) => string | undefined): string | undefined {
  try {
    return errorMessage?.(JSON.parse(text));
  } catch {
    return undefined;
  }
}

export async function statusError(
  response: Response,
  url: URL,
  errorMessage?: (body: unknown) => string | undefined,
): Promise<ActionError> {
  const { status, headers } = response;
  const text = await startOfBody(response);
  // Shortened later, after secrets are masked: cutting here could leave half of one readable.
  const detail = ownWords(text, errorMessage) ?? text.trim();
  const retry = isRetryableStatus(status);
  return new ActionError(`${url.host} answered ${status}${detail ? `: ${detail}` : ''}`, {
    status,
    retry,
    retryAfterMs: retry ? retryAfterMs(headers) : undefined,
  });
}
