import { ActionError } from '../_sdk/index.ts';

export interface Mailbox {
  name: string;
  address: string;
}

const ADDRESS = /^[^\s@<>,;]+@[^\s@<>,;]+$/;

/** Reads a field's addresses, each with or without a name. The list may have been split at a comma inside a name. */
export async function readAddresses(fieldName: string, pieces: readonly string[] = []): Promise<Mailbox[]> {
  const { default: parseAddresses } = await import('nodemailer/lib/addressparser');
  const written = pieces.flatMap((piece) => piece.split(/[\r\n]+/)).join(', ');
  const mailboxes = parseAddresses(written, { flatten: true });
  // The parser takes whatever is not an address for a name, which would drop a recipient without a sign.
  const isSound = ({ name, address }: Mailbox) =>
    ADDRESS.test(address) && (!name || written.includes(`<${address}>`) || written.includes(`(${name})`));
  const faulty = mailboxes.find((mailbox) => !isSound(mailbox));
  if (faulty) {
    const text = JSON.stringify(`${faulty.name} ${faulty.address}`.trim());
    throw new ActionError(`In "${fieldName}", ${text} is not one email address. Put commas between addresses`);
  }
  return mailboxes;
}
