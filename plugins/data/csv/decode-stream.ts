import { ActionError, decodeText, joinBytes, markedEncoding } from '../../_sdk/index.ts';
import { checkWestern, refuseWorkbook } from './decode.ts';

type Open = () => Promise<ReadableStream<Uint8Array>>;

const MARK_BYTES = 4;

async function startOf(open: Open): Promise<Uint8Array> {
  let start: Uint8Array = new Uint8Array();
  for await (const chunk of await open()) {
    start = joinBytes([start, chunk]);
    if (start.length >= MARK_BYTES) break;
  }
  return start.subarray(0, MARK_BYTES);
}

class InvalidText extends ActionError {}

async function* decode(open: Open, encoding: string): AsyncGenerator<string> {
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: false });
  function textOf(chunk?: Uint8Array): string {
    try {
      return decoder.decode(chunk ?? new Uint8Array(), { stream: chunk !== undefined });
    } catch {
      throw new InvalidText(
        `The file is not valid ${encoding.toUpperCase()}. Set "encoding", or save it as "CSV UTF-8"`,
      );
    }
  }
  for await (const chunk of await open()) yield textOf(chunk);
  yield textOf();
}

/** Reads the file to its end, since its first letter beyond ASCII may be in the last row. */
async function detectEncoding(open: Open): Promise<string> {
  try {
    for await (const _ of decode(open, 'utf-8'));
    return 'utf-8';
  } catch (error) {
    if (!(error instanceof InvalidText)) throw error;
  }
  let linesBefore = 0;
  for await (const text of decode(open, 'windows-1252')) {
    checkWestern(text, linesBefore);
    linesBefore += text.split('\n').length - 1;
  }
  return 'windows-1252';
}

/** As `decodeCsv`, for a file that does not fit in memory. Each call of `read` goes through its text anew. */
export async function decodeCsvStream(open: Open, declared: string | undefined) {
  const start = await startOf(open);
  refuseWorkbook(start);
  const encoding = markedEncoding(start) ?? declared ?? (await detectEncoding(open));
  // Refuses an encoding that is not supported.
  decodeText(new Uint8Array(), encoding);
  return { encoding, read: () => decode(open, encoding) };
}
