import { ActionError, BodyError, decodeText, markedEncoding } from '../../_sdk/index.ts';

const WORKBOOK_SIGNATURES = [
  [0x50, 0x4b, 0x03, 0x04],
  [0xd0, 0xcf, 0x11, 0xe0],
];

/** What Western text does not hold, and other code pages do when they are read as Windows-1252. */
const NOT_WESTERN = new RegExp(
  [
    '[\\u0080-\\u009f]',
    // A run of accented letters is another alphabet.
    '[\\u00c0-\\u024f]{4}',
    '(?<![A-Za-z\\u00c0-\\u024f])[\\u00c0-\\u024f]{3}(?![A-Za-z])',
    // Signs where letters belong, and capitals inside words.
    '\\p{L}[‚„†‡ˆ‰‹›˜ƒ¡¢£¤¥¦§¨¬¯±¶¸¹¼½¾¿÷]|[‚†‡ˆ‰›˜ƒ¤¦¨¬¯¸¹³]\\p{L}|\\p{L}[³•™…©®]\\p{Ll}',
    '\\p{Ll}[ŠŒŽŸÀ-ÖØ-Þ]',
    '[ðþýÐÞÝ]',
  ].join('|'),
  'u',
);

/** Refuses text that was read as Windows-1252 and does not look it. */
export function checkWestern(text: string, linesBefore = 0): string {
  const doubt = NOT_WESTERN.exec(text);
  if (!doubt) return text;
  const line = linesBefore + text.slice(0, doubt.index).split(/\r\n?|\n/).length;
  const sample = text.slice(Math.max(0, doubt.index - 8), doubt.index + 12).replace(/\s+/g, ' ');
  throw new ActionError(
    `The file is not UTF-8, and line ${line} ("${sample}") does not read as Western European text either. Set "encoding", such as windows-1250, windows-1251 or shift_jis, or save it as "CSV UTF-8"`,
  );
}

export function refuseWorkbook(bytes: Uint8Array): void {
  if (WORKBOOK_SIGNATURES.some((signature) => signature.every((byte, index) => bytes[index] === byte))) {
    throw new ActionError('This is a workbook or an archive, not a CSV file. Save it as "CSV UTF-8"');
  }
}

/** The file's text and the encoding that it was read in. */
export function decodeCsv(bytes: Uint8Array, declared: string | undefined): { text: string; encoding: string } {
  refuseWorkbook(bytes);
  const known = markedEncoding(bytes) ?? declared;
  try {
    return { text: decodeText(bytes, known), encoding: known ?? 'utf-8' };
  } catch (error) {
    if (known || !(error instanceof BodyError)) throw error;
    return { text: checkWestern(decodeText(bytes, 'windows-1252')), encoding: 'windows-1252' };
  }
}
