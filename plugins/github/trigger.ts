import { Buffer } from 'node:buffer';
import { createHmac, timingSafeEqual } from 'node:crypto';
import {
  ActionError,
  allPages,
  decodeText,
  defineTrigger,
  field,
  type Http,
  parseJson,
  textAt,
  WebhookRefusal,
  z,
} from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { pageReader } from './pages.ts';
import { repositoryFields, repositoryOptions, repositoryPath } from './repository.ts';

const PAYLOAD_DEPTH = 90;

const hookList = z.array(z.object({ id: z.number(), config: z.object({ url: z.string().optional() }) }));

/** By its address, which also finds one whose id a crash lost. */
async function findHook(http: Http, hooksPath: string, url: string) {
  try {
    return (await allPages(pageReader(http, hooksPath, {}, hookList))).find(({ config }) => config.url === url);
  } catch (error) {
    // GitHub answers as if the repository were not there.
    if (!(error instanceof ActionError) || error.retry || ![403, 404].includes(error.status ?? 0)) throw error;
    throw new ActionError(`${error.message}. Check the repository, and that the token may manage its webhooks`);
  }
}

function requireSignature(headers: Headers, body: Uint8Array, secret: string): void {
  const expected = Buffer.from(`sha256=${createHmac('sha256', secret).update(body).digest('hex')}`);
  const given = Buffer.from(headers.get('x-hub-signature-256') ?? '');
  if (given.length !== expected.length || !timingSafeEqual(given, expected))
    throw new WebhookRefusal('The signature is missing or wrong');
}

export const event = defineTrigger({
  slug: 'event',
  label: 'GitHub event',
  description: 'Starts for pushes, issues, pull requests and other events of a repository',
  keywords: ['webhook', 'release', 'star', 'commit'],
  connection,
  options: repositoryOptions,
  input: z.object({
    ...repositoryFields,
    events: z
      .array(z.string().regex(/^([a-z_\d]+|\*)$/, 'Write it as GitHub does: push, issues, pull_request'))
      .min(1)
      .meta({
        title: 'Events',
        description: 'Such as push, issues, issue_comment, pull_request, release or star',
        widget: 'list',
      }),
    actions: field
      .list('Only these actions', {
        description: 'Such as opened or closed. An event that has no action always passes',
      })
      .optional(),
  }),
  output: z.object({
    event: z.string(),
    action: z.string().nullable(),
    sender: z.string().nullable(),
    payload: z.unknown().meta({ description: 'The body that GitHub sent' }),
  }),

  webhook: {
    async register(input, { http, url, secret }) {
      const hooks = `${repositoryPath(input)}/hooks`;
      const known = await findHook(http, hooks, url);
      const json = { active: true, events: input.events, config: { url, secret, content_type: 'json' } };
      await http.json(
        known ? { url: `${hooks}/${known.id}`, method: 'PATCH', json } : { url: hooks, json },
        z.unknown(),
      );
    },
    async unregister(input, { http, url }) {
      const hooks = `${repositoryPath(input)}/hooks`;
      const known = await findHook(http, hooks, url);
      if (known) await http.json({ url: `${hooks}/${known.id}`, method: 'DELETE' }, z.unknown());
    },
    receive(_input, { headers, body, secret }) {
      requireSignature(headers, body, secret);
      const [id, name] = [headers.get('x-github-delivery'), headers.get('x-github-event')];
      if (!id || !name) throw new ActionError('The delivery has no id, or names no event');
      if (name === 'ping') return [];
      const payload = parseJson(decodeText(body), PAYLOAD_DEPTH);
      return [
        {
          id,
          data: {
            event: name,
            action: textAt(payload, 'action') ?? null,
            sender: textAt(payload, 'sender.login') ?? null,
            payload,
          },
        },
      ];
    },
  },

  accepts: ({ action }, { actions }) => !actions?.length || action === null || actions.includes(action),
});
