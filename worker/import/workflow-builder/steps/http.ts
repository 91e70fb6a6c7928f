import { isObject } from '../../../workflow/json.ts';
import { descend, stepNamed, succeeded } from '../source/outputs.ts';
import { endsInsideString, toJsonValue } from '../text/json.ts';
import { Marks } from '../text/marks.ts';
import { isReference, type Piece } from '../text/references.ts';
import { loneReference, toTemplate } from '../text/templates.ts';
import type { Converter, Step } from './step.ts';

function headersOf(step: Step): unknown {
  const pieces = step.pieces('httpHeaders');
  if (!pieces) return undefined;
  const headers = toJsonValue(pieces, toTemplate);
  if (loneReference(pieces)) return headers;
  if (isObject(headers)) return Object.keys(headers).length > 0 ? headers : undefined;
  step.note('attention', `The headers are not a JSON object, and were left out: ${step.text('httpHeaders')}`);
  return undefined;
}

function bodyOf(step: Step): string | undefined {
  const pieces = step.pieces('httpBody');
  if (!pieces || /^\s*\{\s*\}\s*$/.test(step.text('httpBody') ?? '')) return undefined;
  const isJson = /^\s*[{[]/.test(new Marks(pieces).text());
  return toTemplate(pieces, (before) => (isJson && !endsInsideString(before) ? 'null' : '""'));
}

function methodOf(step: Step, hasBody: boolean): string {
  const pieces = step.pieces('httpMethod');
  if (pieces) return pieces.some(isReference) ? toTemplate(pieces) : toTemplate(pieces).trim().toUpperCase();
  const method = hasBody ? 'POST' : 'GET';
  const reason = hasBody ? 'it has a body' : 'it has no body';
  step.note(
    'attention',
    `No method was stored, which was shown as POST and sent as GET. It is ${method}, as ${reason}`,
  );
  return method;
}

/** Text after which a value was most likely a whole path or query. */
const BEFORE_STRUCTURE = /^\s*https?:\/\/[^/?#]*[^/?#.:-]$|[?&]$/i;

function noteEncoding(step: Step, url: Piece[]): void {
  if (!url.slice(1).some(isReference)) return;
  let holdsStructure = false;
  new Marks(url).text((mark, before) => {
    holdsStructure ||= BEFORE_STRUCTURE.test(before);
    return mark;
  });
  const encoded = 'A value inside the URL is now encoded, so it cannot add a segment or a parameter';
  if (!holdsStructure) step.note('converted', encoded);
  else
    step.note(
      'attention',
      `${encoded}. Where it is meant to, build the whole URL in one template, as in {{ "https://example.com" + trigger.path }}`,
    );
}

export const httpRequest: Converter = {
  convert(step) {
    const url = step.pieces('endpoint') ?? step.inherited('endpoint');
    if (url) noteEncoding(step, url);
    const body = bodyOf(step);
    const method = methodOf(step, body !== undefined);
    const config = { url: url && toTemplate(url).trim(), method, headers: headersOf(step) };
    return { type: 'http/request', config: method === 'GET' ? config : { ...config, body } };
  },

  output({ node, conversion }, reader) {
    const step = stepNamed(node.id);
    const body = `${step}?.body`;
    return {
      list: body,
      at(keys) {
        const [first, ...rest] = keys;
        if (first === undefined) return `(${step} && { success: true, data: ${step}.body, status: ${step}.status })`;
        if (first === 'success') return succeeded(node.id);
        if (first !== 'status' || rest.length > 0) return descend(body, first === 'data' ? rest : keys);
        if (conversion.isFromFork) return `${step}?.status`;
        reader.note(
          'attention',
          `"status" of "${node.name}" is the body's field of that name, or else the HTTP status`,
        );
        return `(${body}?.status ?? ${step}?.status)`;
      },
    };
  },
};
