import { declaredEncoding } from '../_sdk/body/text.ts';
import {
  ActionError,
  charsetOf,
  decodeText,
  type FileReference,
  type Files,
  fileSchema,
  readBytes,
  z,
} from '../_sdk/index.ts';

export const sourceField = (title: string) =>
  z.union([z.string(), fileSchema], 'Give text or a file').meta({ title, widget: 'multiline' });

interface Kind {
  /** Such as "an HTML page". */
  name: string;
  mostMegabytes: number;
}

function refuseOver(size: number, { name, mostMegabytes }: Kind): void {
  if (size > mostMegabytes * 2 ** 20)
    throw new ActionError(`This is over the limit of ${mostMegabytes} MB for ${name}`);
}

export async function readFile(file: FileReference, files: Files, kind: Kind): Promise<Uint8Array> {
  refuseOver(file.size, kind);
  return readBytes({ body: await files.open(file) }, kind.mostMegabytes * 2 ** 20);
}

/** The text itself, or a file's, in the encoding that the file or its type names. */
export async function readText(source: string | FileReference, files: Files, kind: Kind): Promise<string> {
  if (typeof source === 'string') {
    refuseOver(source.length, kind);
    return source.replace(/^\ufeff+/, '');
  }
  const bytes = await readFile(source, files, kind);
  // Senders call everything UTF-8, so that claim alone does not outrank the file's own.
  const claimed = charsetOf(source.type)?.replace(/^utf-?8$/i, '');
  return decodeText(bytes, claimed || declaredEncoding(bytes));
}
