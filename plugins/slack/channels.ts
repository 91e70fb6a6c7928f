import { ActionError, allPages, field, type Http, z } from '../_sdk/index.ts';
import { callSlack } from './connection.ts';

const CHANNEL_ID = /^[CDG][A-Z0-9]{2,}$/;

/** Where a list goes on. An empty cursor means that it has ended. */
export const nextPage = z.object({ next_cursor: z.string().optional() }).optional();

const channelPage = z.object({
  channels: z.array(z.object({ id: z.string(), name: z.string() })),
  response_metadata: nextPage,
});

export function listChannels(http: Http) {
  return allPages(async (cursor) => {
    const query = { exclude_archived: true, limit: 200, cursor };
    const page = await callSlack(http, { url: 'conversations.list', query }, channelPage);
    return { items: page.channels, next: page.response_metadata?.next_cursor };
  });
}

export const channelField = field
  .remoteSelect('Channel', { description: "An id, or a public channel's name", example: 'C0123456789' })
  .trim()
  .min(1);

export const channelOptions = {
  async channel({ http }: { http: Http }) {
    return (await listChannels(http)).map(({ id, name }) => ({ value: id, label: `#${name}` }));
  },
};

/** Only posting a message takes a channel's name. Every other method wants its id. */
export async function channelIdOf(http: Http, channel: string): Promise<string> {
  if (CHANNEL_ID.test(channel)) return channel;
  const wanted = channel.replace(/^#/, '').toLowerCase();
  const found = (await listChannels(http)).find(({ name }) => name === wanted);
  if (!found) throw new ActionError(`Slack has no public channel "${channel}". For a private one, give its id`);
  return found.id;
}
