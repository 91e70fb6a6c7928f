import { ActionError, defineAction, field, maybe, z } from '../_sdk/index.ts';
import { callSlack, connection } from './connection.ts';

const userAnswer = z.object({
  user: z.object({
    id: z.string(),
    real_name: maybe(z.string()),
    tz: maybe(z.string()),
    profile: z.object({ email: maybe(z.string()), display_name: maybe(z.string()) }).optional(),
  }),
});

const text = z.string().nullable();

export const findUser = defineAction({
  slug: 'find-user',
  label: 'Find Slack user',
  description: 'Looks a person up by email or id. Their id serves as the channel of a direct message',
  keywords: ['lookup', 'member', 'mention'],
  connection,
  input: z.object({ user: field.text('Email or id', { example: 'jo@example.com' }).trim().min(1) }),
  output: z.object({ found: z.boolean(), id: text, name: text, displayName: text, email: text, timezone: text }),
  async run({ user: given }, { http }) {
    const isEmail = /.@./.test(given);
    const request = isEmail
      ? { url: 'users.lookupByEmail', form: { email: given } }
      : { url: 'users.info', form: { user: given } };
    const answer = await callSlack(http, request, userAnswer).catch((error: unknown) => {
      if (error instanceof ActionError && /users?_not_found/.test(error.message)) return undefined;
      throw error;
    });
    const { id = null, real_name = null, tz = null, profile } = answer?.user ?? {};
    return {
      found: id !== null,
      id,
      name: real_name,
      displayName: profile?.display_name || null,
      email: profile?.email ?? null,
      timezone: tz,
    };
  },
});
