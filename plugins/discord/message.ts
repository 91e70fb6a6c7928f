import {
  ActionError,
  type ConnectionContext,
  type Files,
  field,
  fileSchema,
  type HttpRequest,
  path,
  z,
} from '../_sdk/index.ts';
import { renderMarkdownText } from '../_sdk/markdown-text.ts';

const LONGEST_TEXT = 2000;
/** Files are sent from memory. Discord has its own limit, which depends on the server. */
const MOST_FILE_BYTES = 25 * 2 ** 20;
/** Each server's channels take a request. */
const MOST_SERVERS = 20;
/** Text and announcement channels. */
const WRITABLE_TYPES = [0, 5];

export const rawMessage = z.object({
  id: z.string(),
  channel_id: z.string(),
  content: z.string(),
  timestamp: z.string(),
  author: z.object({ id: z.string(), username: z.string(), bot: z.boolean().default(false) }),
  attachments: z.array(z.object({ filename: z.string(), url: z.string(), size: z.number() })),
});

export const message = z.object({
  id: z.string(),
  channel: z.string(),
  text: z.string(),
  sentAt: z.string(),
  author: rawMessage.shape.author,
  attachments: rawMessage.shape.attachments,
});

export const toMessage = ({
  channel_id: channel,
  content: text,
  timestamp: sentAt,
  ...rest
}: z.infer<typeof rawMessage>) => ({ ...rest, channel, text, sentAt });

export const channelField = () => field.remoteSelect('Channel', { description: "A channel's or a thread's id" }).min(1);

export const channelOptions = {
  async channel({ http }: ConnectionContext<unknown>) {
    const named = z.object({ id: z.string(), name: z.string() });
    const choices = [];
    for (const server of await http.json({ url: 'users/@me/guilds', query: { limit: MOST_SERVERS } }, z.array(named))) {
      const channels = await http.json(
        { url: path`guilds/${server.id}/channels` },
        z.array(named.extend({ type: z.number() })),
      );
      const writable = channels.filter(({ type }) => WRITABLE_TYPES.includes(type));
      choices.push(...writable.map(({ id, name }) => ({ value: id, label: `#${name} (${server.name})` })));
    }
    return choices;
  },
};

export const contentFields = z.object({
  text: field.parts('Text', 'multiline', { description: "Discord's Markdown", example: 'Hello' }).optional(),
  files: z.array(fileSchema).max(10).optional().meta({ title: 'Files' }),
  embeds: z
    .array(z.record(z.string(), z.unknown()))
    .max(10)
    .optional()
    .meta({ title: 'Embeds', description: "In Discord's own form", widget: 'json', group: 'More' }),
  notify: field.select('Mentions notify', ['nobody', 'users', 'everyone'], { group: 'More' }).default('nobody'),
});

const MENTIONS = { nobody: [], users: ['users'], everyone: ['users', 'roles', 'everyone'] };

/** The body of a request that sends a message: JSON, or a form if there are files. */
export async function messageBody(
  input: z.output<typeof contentFields>,
  more: object,
  store: Files,
): Promise<Partial<HttpRequest>> {
  const { embeds, files = [], notify } = input;
  const content = renderMarkdownText(input.text);
  const { length } = [...content];
  if (length > LONGEST_TEXT)
    throw new ActionError(
      `The text has ${length} characters, and Discord takes ${LONGEST_TEXT}. Shorten it, or send it as a file`,
    );
  if (!content.trim() && !embeds?.length && files.length === 0)
    throw new ActionError('The message is empty. Give it text, a file or an embed');
  const json = { content, embeds, allowed_mentions: { parse: MENTIONS[notify] }, ...more };
  if (files.length === 0) return { json };

  if (files.reduce((sum, { size }) => sum + size, 0) > MOST_FILE_BYTES)
    throw new ActionError('The files are over the limit of 25 MB');
  const body = new FormData();
  body.set('payload_json', JSON.stringify(json));
  for (const [index, file] of files.entries()) {
    const bytes = await new Response(await store.open(file)).arrayBuffer();
    body.set(`files[${index}]`, new Blob([bytes], { type: file.type }), file.name);
  }
  return { body };
}
