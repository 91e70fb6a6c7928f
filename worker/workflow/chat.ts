import { z } from 'zod';

export const chatReplySchema = z.object({
  /** `waiting` is for a person or a time, and `working` for a step. */
  status: z.enum(['working', 'waiting', 'answered', 'failed']),
  /** The answer so far, or why there is none. */
  text: z.string(),
  /** Those that the reader may decide. */
  approvals: z.array(z.object({ key: z.string(), label: z.string(), message: z.string() })),
});

export const chatMessageSchema = z
  .object({
    /** Also the id of the run that it started. */
    id: z.string(),
    text: z.string(),
    files: z.array(z.string()),
    reply: chatReplySchema,
  })
  .meta({ id: 'ChatMessage' });

export const chatSchema = z.object({
  title: z.string(),
  greeting: z.string(),
  allowsFiles: z.boolean(),
  messages: z.array(chatMessageSchema),
});

export type ChatReply = z.infer<typeof chatReplySchema>;
export type ChatMessage = z.infer<typeof chatMessageSchema>;
export type Chat = z.infer<typeof chatSchema>;

/** A line of a reply's stream. Its `text` follows the first `keep` characters of the text so far. */
export type ChatReplyUpdate = ChatReply & { keep: number };
