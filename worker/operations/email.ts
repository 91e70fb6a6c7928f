import { readBytes } from '../../plugins/_sdk/index.ts';
import type { Env } from '../store/bindings.ts';
import { withRetries } from '../store/transient.ts';
import type { TriggerAddress } from '../store/triggers.ts';
import { emailAddressOf } from '../triggers/email/address.ts';
import type { IncomingEmail } from '../triggers/email/receive.ts';
import { emailTrigger } from '../workflow/builtins/email.ts';
import { formatBytes, limits } from '../workflow/limits.ts';
import { isRefusal, Refusal } from '../workflow/refusal.ts';
import type { Requester } from './requester.ts';
import { requireTarget } from './triggers.ts';

/** What email asks of the object `HeavyWork`, since parsing takes more CPU time than the front Worker has. */
export interface EmailWork {
  receiveEmail(email: IncomingEmail): Promise<{ runId: string | null }>;
}

const deliver = (env: Env, email: IncomingEmail) =>
  withRetries(() => (env.HEAVY_WORK.getByName('email') as unknown as EmailWork).receiveEmail(email));

/** Takes an email from Cloudflare's Email Routing. A refusal that will not pass bounces it, and any other failure is thrown. */
export async function takeRoutedEmail(env: Env, message: ForwardableEmailMessage): Promise<void> {
  if (message.rawSize > limits.emailBytes)
    return message.setReject(`The email is over the limit of ${formatBytes(limits.emailBytes)}`);
  try {
    const raw = await readBytes({ body: message.raw }, limits.emailBytes);
    await deliver(env, { envelope: { from: message.from, to: message.to }, raw });
  } catch (error) {
    if (!isRefusal(error) || error.code === 'unavailable') throw error;
    // It goes into one line of an SMTP answer.
    message.setReject(error.message.replace(/[^ -~]/g, '?').slice(0, 300));
  }
}

/** Takes an email that a member or a program posts, as the bytes of an .eml file. */
export async function takePostedEmail(requester: Requester, address: TriggerAddress, request: Request) {
  const { env } = requester;
  const { node, workflowId } = await requireTarget(requester, address);
  if (node.type !== emailTrigger.type) throw new Refusal('invalid', `A trigger of type ${node.type} takes no email`);
  const to = emailAddressOf(env, workflowId) ?? `${workflowId}@localhost`;
  return deliver(env, { envelope: { from: '', to }, raw: await readBytes(request, limits.emailBytes) });
}
