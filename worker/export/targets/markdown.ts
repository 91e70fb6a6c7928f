import { oneLine } from '../syntax/text.ts';

/** Text that stays text in Markdown. */
export const plain = (text: string) => oneLine(text).replace(/[\\`*_[\]<>#|&~!]/g, '\\$&');

export const shellBlock = (...lines: (string | false)[]) => ['```sh', ...lines.filter(Boolean), '```'].join('\n');

/** As one word of a shell's command line. */
export const shellWord = (text: string) => `'${text.replaceAll("'", `'\\''`)}'`;

export function table(header: string[], rows: string[][]): string {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
