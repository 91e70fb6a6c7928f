import { ActionError, z } from '../_sdk/index.ts';

export const mailbox = z.object({ name: z.string(), address: z.string() });
export type Mailbox = z.output<typeof mailbox>;

export async function parseAddresses(text = ''): Promise<Mailbox[]> {
  const { default: parse } = await import('nodemailer/lib/addressparser');
  return parse(text, { flatten: true }).map(({ name, address }) => ({ name, address }));
}

/** A list's items are joined first, since one may have been split at a comma inside a name. */
export async function recipients(field: string, given: string[] = []): Promise<Mailbox[]> {
  const text = given.join(', ');
  if (/[\r\n]/.test(text.trim())) throw new ActionError(`"${field}" has a line break. Separate addresses with commas`);
  const found = await parseAddresses(text);
  // The parser takes a second address with no comma before it for a name, and would drop it.
  const wrong = found.find(
    ({ name, address }) => !/^[^\s@]+@[^\s@]+$/.test(address) || (name.includes('@') && !text.includes('<')),
  );
  if (!wrong) return found;
  throw new ActionError(
    `${JSON.stringify(`${wrong.address} ${wrong.name}`.trim())} in "${field}" is not an email address`,
  );
}
