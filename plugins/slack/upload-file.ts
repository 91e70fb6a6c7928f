import { ActionError, defineAction, field, isFile, toText, withoutBlanks, z } from '../_sdk/index.ts';
import { channelField, channelIdOf, channelOptions } from './channels.ts';
import { callSlack, connection } from './connection.ts';
import { markupField } from './markup.ts';

export const uploadFile = defineAction({
  slug: 'upload-file',
  label: 'Send Slack file',
  description: 'Posts a file to a channel that the app is in',
  keywords: ['upload', 'attachment', 'image'],
  connection,
  options: channelOptions,
  timeoutMs: 5 * 60_000,
  input: z.object({
    channel: channelField,
    file: field.json('File', { description: 'A file from an earlier step, or text', example: 'All is well' }),
    name: field.text('Name', { description: "The file's own by default" }).optional(),
    comment: markupField('Comment', 'This week’s report').optional(),
    threadTs: field.text('Thread', { description: 'The ts of the message to reply to', group: 'More' }).optional(),
  }),
  output: z.object({ id: z.string(), channel: z.string() }),
  async run({ comment, threadTs, ...input }, { http, files }) {
    const given = isFile(input.file)
      ? input.file
      : await files.create(toText(input.file), { name: 'text.txt', type: 'text/plain' });
    const file = { ...given, name: input.name || given.name };
    if (file.size === 0) throw new ActionError(`"${file.name}" is empty, and Slack takes no empty file`);
    const channel = await channelIdOf(http, input.channel);
    const { upload_url: url, file_id: id } = await callSlack(
      http,
      { url: 'files.getUploadURLExternal', form: { filename: file.name, length: file.size } },
      z.object({ upload_url: z.string(), file_id: z.string() }),
    );
    const headers = { 'content-type': 'application/octet-stream', 'content-length': file.size };
    await (await http.send({ url, method: 'POST', headers, body: () => files.open(file) })).body?.cancel();
    const form = withoutBlanks({
      files: JSON.stringify([{ id, title: file.name }]),
      channel_id: channel,
      initial_comment: comment,
      thread_ts: threadTs,
    });
    await callSlack(http, { url: 'files.completeUploadExternal', form }, z.unknown());
    return { id, channel };
  },
});
