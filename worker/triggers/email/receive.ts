import { createHash } from 'node:crypto';
import type { Env } from '../../store/bindings.ts';
import { emailTrigger, type ReceivedEmail } from '../../workflow/builtins/email.ts';
import { exceedsBytes, formatBytes, limits } from '../../workflow/limits.ts';
import { isRefusal, Refusal } from '../../workflow/refusal.ts';
import { Intake } from '../delivery/intake.ts';
import { configOf } from '../target.ts';
import { findRecipient } from './address.ts';
import { type ParsedEmail, parseEmail } from './parse.ts';

export interface IncomingEmail {
  envelope: ReceivedEmail['envelope'];
  raw: Uint8Array;
}

function requireKnownSender({ target }: Intake, { address }: ParsedEmail['from']): void {
  const { senders = [] } = emailTrigger.input.safeParse(configOf(target.node)).data ?? {};
  const names = [address, address.slice(address.lastIndexOf('@'))].map((name) => name.toLowerCase());
  if (senders.length > 0 && !senders.some((sender) => names.includes(sender.toLowerCase())))
    throw new Refusal('forbidden', `This address takes no email from ${address}`);
}

/**
 * The same for an email that is delivered again, by whichever servers.
 * The message id alone would not do, since some devices give every email the same one.
 */
function identityOf(
  { messageId, from, date, subject, text, html, attachments }: ParsedEmail,
  recipient: string,
): string {
  const hash = createHash('sha256').update(JSON.stringify([recipient, messageId, from, date, subject, text, html]));
  for (const { bytes } of attachments) hash.update(bytes);
  return hash.digest('hex');
}

async function accept(intake: Intake, { envelope, raw }: IncomingEmail): Promise<{ runId: string | null }> {
  intake.refuseIfOff();
  const email = await parseEmail(raw);
  requireKnownSender(intake, email.from);
  if (exceedsBytes(JSON.stringify({ ...email, attachments: [] }), limits.valueBytes))
    throw new Refusal('too_large', `The email's text is over the limit of ${formatBytes(limits.valueBytes)}`);
  if (email.messageId ?? email.date) intake.identifyBy(identityOf(email, envelope.to));

  const createFile = await intake.prepareForFiles();
  const attachments = [];
  for (const { bytes, ...about } of email.attachments) attachments.push(await createFile(bytes, about));
  const input: ReceivedEmail = { ...email, attachments, envelope };

  const { published } = intake.target;
  if (published) return { runId: (await intake.start(published, input, {})).id };
  await intake.capture(input, {});
  return { runId: null };
}

/** Starts the run of the workflow that an email is addressed to. It resolves once that is durable. */
export async function receiveEmail(env: Env, waitUntil: (work: Promise<unknown>) => void, incoming: IncomingEmail) {
  const target = await findRecipient(env, incoming.envelope.to);
  if (!target?.published && !target?.listeningUntil)
    throw new Refusal('not_found', 'No published workflow takes email at this address');
  // An email comes with no request, and gets no answer.
  const request = new Request('https://email.invalid');
  const intake = new Intake({ env, waitUntil, receivedAt: Date.now(), request, answerError: Response.error }, target);
  try {
    return await accept(intake, incoming);
  } catch (error) {
    const reason = isRefusal(error)
      ? error.message
      : "Something went wrong on our side. The server's log has the cause";
    intake.logLater('refused', async () => ({ reason }));
    throw error;
  }
}
