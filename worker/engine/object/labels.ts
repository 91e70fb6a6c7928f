import type { Env } from '../../store/bindings.ts';
import { onOneLine, searchTextOf } from '../../store/search-text.ts';
import { isObject } from '../../workflow/json.ts';
import { limits } from '../../workflow/limits.ts';
import type { RunLabels, StartRequest } from '../journal/header.ts';
import { codecFor } from '../registry/codecs.ts';
import { textFromTrigger } from '../steps/trigger-text.ts';

async function titleOf({ document, input }: StartRequest): Promise<string> {
  const template = document.settings?.title;
  // A title is a convenience, so nothing that goes wrong with it may stop the run.
  const text = template ? await textFromTrigger(template, input).catch(() => '') : '';
  const title = onOneLine(text);
  const most = limits.titleCharacters;
  // The cut may fall inside a character of two halves.
  const shown = title.length > most ? `${title.slice(0, most - 1).replace(/\p{Surrogate}$/u, '')}…` : title;
  return shown.toWellFormed();
}

/** A webhook's method and headers are much the same in every run, so a search would find them all. */
function payloadOf({ document, triggerId, input }: StartRequest): unknown {
  const isWebhook = document.nodes.find(({ id }) => id === triggerId)?.type === 'trigger/webhook';
  return isWebhook && isObject(input) ? { ...input, method: undefined, headers: undefined } : input;
}

/** What lists show of a new run, and what they find it by. Where a codec covers run data, no payload is left readable. */
export async function labelsFor(env: Env, request: StartRequest): Promise<RunLabels> {
  const title = await titleOf(request);
  const isEncoded = codecFor(env, request.id).encode !== undefined;
  return { title: title || undefined, searchText: isEncoded ? undefined : searchTextOf(title, payloadOf(request)) };
}
