import { z } from 'zod';
import { isObject } from '../json.ts';
import { defineBuiltin } from './define.ts';

export const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;

// A reply comes from the app's own origin, so it may not speak for that origin or change how it is framed and read.
const RESERVED_HEADERS = [
  /^(set-cookie2?|clear-site-data|set-login|strict-transport-security|alt-svc|nel|report-to|reporting-endpoints)$/,
  /^(content-security-policy.*|x-content-type-options|x-frame-options|service-worker-allowed|refresh)$/,
  /^(content-length|content-encoding|transfer-encoding|connection|keep-alive|upgrade|trailer)$/,
  /^(access-control|runnel|cf)-/,
];

export const isReservedHeader = (name: string) => RESERVED_HEADERS.some((pattern) => pattern.test(name.toLowerCase()));

export const respondNode = defineBuiltin({
  type: 'flow/respond',
  label: 'Respond',
  description: "Answers the webhook's sender, and lets the run go on",
  keywords: ['reply', 'response', 'return', 'answer'],
  input: z.object({
    status: z.int().min(200).max(599).default(200).meta({ title: 'Status' }),
    headers: z
      .record(z.string(), z.unknown().meta({ templates: 'parts' }))
      .optional()
      .meta({ title: 'Headers', widget: 'key-value' }),
    body: z.unknown().optional().meta({
      title: 'Body',
      description: 'Text, a value to send as JSON, or a file',
      widget: 'json',
      templates: 'parts',
    }),
  }),
  output: z.null(),
  *check({ headers }) {
    const field = 'headers';
    for (const [name, value] of Object.entries(isObject(headers) ? headers : {})) {
      if (!HEADER_NAME.test(name)) yield { field, message: `${JSON.stringify(name)} is not a valid header name` };
      if (isReservedHeader(name))
        yield { field, severity: 'warning', message: `A reply cannot set "${name}", so it is left out` };
      if (/^content-type$/i.test(name) && /charset=(?!"?utf-?8|\{\{)/i.test(String(value)))
        yield {
          field,
          severity: 'warning',
          message: 'Text is always sent as UTF-8. Only a file can have another charset',
        };
    }
  },
});
