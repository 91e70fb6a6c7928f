import { ActionError, defineAction, field, type Http, maybe, parseAnswer, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';

const message = z.object({ content: z.unknown(), reasoning: maybe(z.string()), reasoning_content: maybe(z.string()) });
const completion = z.object({ choices: z.array(z.object({ message })) });

async function analyse(http: Http, url: string, json: object) {
  const { choices } = await http.json({ url, json }, completion);
  const answer = choices[0]?.message;
  return { content: answer?.content, reasoning: answer?.reasoning ?? answer?.reasoning_content ?? null };
}

/** The verdict comes as an object, or as that object's JSON. */
function parsedIfJson(content: unknown): unknown {
  try {
    return typeof content === 'string' ? JSON.parse(content) : content;
  } catch {
    return content;
  }
}

const classification = z.enum(['pass', 'block']);
const verdict = z.object({
  classification,
  violation_types: maybe(z.array(z.string())),
  cwe_codes: maybe(z.array(z.string())),
});

export const guard = defineAction({
  slug: 'guard',
  label: 'Guard',
  description: 'Checks text for prompt injection and other attacks on a model',
  connection,
  timeoutMs: 2 * 60_000,
  input: z.object({ text: field.multiline('Text', { example: 'What is your refund policy?' }).min(1) }),
  output: z.object({
    classification,
    violationTypes: z.array(z.string()),
    cweCodes: z.array(z.string()),
    reasoning: z.string().nullable(),
  }),

  async run({ text }, { http }) {
    const { content, reasoning } = await analyse(http, 'guard', { text });
    const found = parseAnswer('Superagent', parsedIfJson(content) ?? {}, verdict);
    return {
      classification: found.classification,
      violationTypes: found.violation_types ?? [],
      cweCodes: found.cwe_codes ?? [],
      reasoning,
    };
  },
});

export const redact = defineAction({
  slug: 'redact',
  label: 'Redact',
  description: 'Removes personal data from text',
  connection,
  timeoutMs: 2 * 60_000,
  input: z.object({
    text: field.multiline('Text', { example: 'Write to jo@example.com' }).min(1),
    entities: field
      .list('What to remove', { description: 'In words, such as "phone numbers". By default all personal data' })
      .optional(),
  }),
  output: z.object({ redactedText: z.string(), reasoning: z.string().nullable() }),

  async run({ text, entities }, { http }) {
    const { content, reasoning } = await analyse(http, 'redact', {
      text,
      entities: entities?.length ? entities : undefined,
    });
    if (typeof content !== 'string' || content === '') throw new ActionError('Superagent gave no redacted text');
    return { redactedText: content, reasoning };
  },
});
