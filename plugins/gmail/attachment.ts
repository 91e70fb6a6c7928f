import { Buffer } from 'node:buffer';
import { ActionError, type Http, path } from '../_sdk/index.ts';

const DATA_START = /"data"\s*:\s*"/;
const DATA_END = /[^\w-]/;

/** Takes the bytes out of `{"data": "<base64url>"}` as they come, since 25 MB would not fit in memory as JSON. */
function decodeData(): TransformStream<Uint8Array, Uint8Array> {
  let state: 'before' | 'inside' | 'after' = 'before';
  let text = '';
  return new TransformStream({
    transform(chunk, controller) {
      if (state === 'after') return;
      text += Buffer.from(chunk).toString('latin1');
      if (state === 'before') {
        const start = DATA_START.exec(text);
        if (!start) return;
        text = text.slice(start.index + start[0].length);
        state = 'inside';
      }
      const end = text.search(DATA_END);
      if (end >= 0) state = 'after';
      const length = end >= 0 ? end : text.length - (text.length % 4);
      controller.enqueue(Buffer.from(text.slice(0, length), 'base64url'));
      text = text.slice(length);
    },
    flush() {
      if (state !== 'after') throw new ActionError('Gmail sent only a part of an attachment', { retry: true });
    },
  });
}

export async function openAttachment(http: Http, messageId: string, attachmentId: string) {
  const response = await http.send({ url: path`users/me/messages/${messageId}/attachments/${attachmentId}` });
  return http.stream(response).pipeThrough(decodeData());
}
