import { type ActionContext, ActionError, type Choice, field, type Http, type Suspension, z } from '../_sdk/index.ts';
import { chatOf, peekAtUpdates } from './updates.ts';

// What the actions that write to a chat share.

/** At about a message a second for each chat, this lets a burst of several hundred through. */
const MOST_WAITS = 100;
const BUTTON_DATA_BYTES = 64;

export const chatField = field
  .remoteSelect('Chat', {
    description: 'Its id, or @name for a channel. The list has the chats that have just written to the bot',
    example: '123456789',
  })
  .trim()
  .min(1);

export const messageField = field.number('Message id').int();

export async function listChats({ http }: { http: Http }): Promise<Choice[]> {
  const chats = (await peekAtUpdates(http)).flatMap((update) => chatOf(update) ?? []);
  const labels = new Map(
    chats.map(({ id, title, first_name, username }) => [String(id), title ?? first_name ?? username]),
  );
  return [...labels].map(([value, label]) => ({ value, label: label ?? value }));
}

const button = z.object({
  text: field.text('Label').min(1),
  data: field.text('Data', { description: "The trigger's text when it is pressed. The label by default" }).optional(),
  url: field.text('Link', { description: 'Opens this address instead' }).optional(),
});

export const buttonsField = z
  .array(button)
  .meta({ title: 'Buttons', description: 'Shown under the message, one in each row', group: 'More' })
  .optional();

function toButton({ text, data, url }: z.output<typeof button>) {
  if (url) return { text, url };
  const callback_data = data || text;
  if (new TextEncoder().encode(callback_data).length > BUTTON_DATA_BYTES)
    throw new ActionError(`The data of the button "${text}" is over Telegram's limit of ${BUTTON_DATA_BYTES} bytes`);
  return { text, callback_data };
}

export const toKeyboard = (buttons: z.output<typeof buttonsField>) =>
  buttons?.length ? { inline_keyboard: buttons.map((item) => [toButton(item)]) } : undefined;

export const sendingFields = {
  buttons: buttonsField,
  replyTo: field.number('Reply to', { description: "A message's id", group: 'More' }).int().optional(),
  threadId: field.number('Topic', { description: "A forum topic's id", group: 'More' }).int().optional(),
  silent: field.boolean('Without a sound', { group: 'More' }).optional(),
};

/** An answer still goes out when the message that it replies to has been deleted. */
export const toReply = (replyTo?: number) =>
  replyTo === undefined ? undefined : { message_id: replyTo, allow_sending_without_reply: true };

export const sentMessage = z.object({ message_id: z.number(), chat: z.object({ id: z.number() }) });

const progressSchema = z.object({ waits: z.number(), sent: z.array(sentMessage) });

export type Progress = z.output<typeof progressSchema>;

/** Sleeps for as long as Telegram's flood control asks, which uses up none of the step's attempts, and then works again. */
export async function withinRate<Output>(
  context: ActionContext,
  work: (progress: Progress) => Promise<Output>,
): Promise<Output | Suspension> {
  const progress = progressSchema.safeParse(context.progress).data ?? { waits: 0, sent: [] };
  try {
    return await work(progress);
  } catch (error) {
    const isFlood = error instanceof ActionError && error.status === 429 && /retry after/i.test(error.message);
    if (!isFlood || progress.waits >= MOST_WAITS) throw error;
    // Runs that were all told the same time spread out, and further with each wait.
    const delayMs = (error.retryAfterMs ?? 0) + Math.random() * 1000 * (progress.waits + 1);
    return context.resumeAfter(delayMs, { ...progress, waits: progress.waits + 1 });
  }
}
