import { mediaTypeOf } from '../../../../plugins/_sdk/index.ts';
import { isObject } from '../../../workflow/json.ts';
import { linkSignature } from '../links.ts';
import { matchesSecret, readBody } from './http.ts';
import type { Runs } from './runs.ts';

const APPROVAL_FORM = `<form method="post">
<p><label>Comment<br><textarea name="comment" rows="3" cols="40"></textarea></label></p>
<button name="approved" value="true">Approve</button> <button name="approved" value="false">Reject</button>
</form>`;
const EVENT_FORM = '<form method="post"><button>Continue the run</button></form>';

function page(content: string, status = 200): Response {
  const html = `<!doctype html><html lang="en"><meta name="viewport" content="width=device-width"><title>A run is waiting</title>${content}`;
  return new Response(html, {
    status,
    headers: { 'content-type': 'text/html; charset=utf-8', 'x-frame-options': 'DENY' },
  });
}

function toDecision(answer: unknown) {
  const { approved, comment } = isObject(answer) ? answer : {};
  if (String(approved) !== 'true' && String(approved) !== 'false') return undefined;
  return { approved: String(approved) === 'true', comment: (typeof comment === 'string' && comment.trim()) || null };
}

/** Only a POST answers, since mail scanners open links. */
export async function followLink(
  request: Request,
  runs: Runs,
  { runId, event, signature }: { runId: string; event: string; signature: string },
): Promise<Response> {
  if (!matchesSecret(signature, await linkSignature(runId, event))) return page('This link does not work.', 404);
  if ((await runs.find(runId))?.status !== 'running') return page('This run is no longer waiting.', 409);
  const isApproval = event.startsWith('approval:');
  if (request.method !== 'POST') return page(isApproval ? APPROVAL_FORM : EVENT_FORM);

  const answer = await readBody(request, mediaTypeOf(request.headers.get('content-type')));
  const payload = isApproval ? toDecision(answer) : (answer ?? null);
  if (payload === undefined) return page('"approved" must be true or false.', 400);
  await runs.send(runId, { event, payload });
  return page('Sent. The first answer is the one that counts.');
}
