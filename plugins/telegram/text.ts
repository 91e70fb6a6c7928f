import type { MessageEntity } from '@grammyjs/types';
import { ActionError, field, Interpolated, toText } from '../_sdk/index.ts';
import { fromMarkdown } from './markdown.ts';

export const MESSAGE_LENGTH = 4096;

export const formatField = field
  .select('Format', ['text', 'markdown', 'html'], {
    description: 'A value inside other text is never read as markup. A template alone is',
  })
  .default('text');

export interface FormattedText {
  text: string;
  entities?: MessageEntity[];
  parse_mode?: 'HTML';
}

/** Telegram knows these four names and no others. */
const escapeValue = (value: unknown) =>
  toText(value).replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;');

export async function formatText(written: unknown, format: 'text' | 'markdown' | 'html'): Promise<FormattedText> {
  const parts = written instanceof Interpolated && !written.alone ? written : undefined;
  const whole = (written instanceof Interpolated ? written.join() : toText(written)).toWellFormed();
  if (format === 'text') return { text: whole };
  if (format === 'html') return { text: parts?.join(escapeValue).toWellFormed() ?? whole, parse_mode: 'HTML' };
  const { text, entities } = await fromMarkdown(parts ?? whole);
  return { text: text.toWellFormed(), entities };
}

export function requireText(formatted: FormattedText): FormattedText {
  if (formatted.text.trim() === '') throw new ActionError('The text is empty, and Telegram takes no empty message');
  return formatted;
}

/** Where the message that begins at `start` ends: after a paragraph, a line or a word, if there is one late enough. */
function endOfPart(text: string, start: number): number {
  const room = text.slice(start, start + MESSAGE_LENGTH);
  if (start + MESSAGE_LENGTH >= text.length) return text.length;
  const gap = ['\n\n', '\n', ' '].map((mark) => room.lastIndexOf(mark)).find((at) => at > MESSAGE_LENGTH / 2);
  if (gap !== undefined) return start + gap + 1;
  return start + MESSAGE_LENGTH - (room.isWellFormed() ? 0 : 1);
}

function entitiesBetween(entities: MessageEntity[], start: number, end: number): MessageEntity[] {
  return entities.flatMap((entity) => {
    const from = Math.max(entity.offset, start);
    const length = Math.min(entity.offset + entity.length, end) - from;
    return length > 0 ? [{ ...entity, offset: from - start, length }] : [];
  });
}

/** The messages that a text takes. HTML stays whole, since only Telegram knows how long it comes out. */
export function splitText(formatted: FormattedText): FormattedText[] {
  const { text, entities, parse_mode } = formatted;
  if (parse_mode) return [formatted];
  const parts: FormattedText[] = [];
  for (let start = 0; start < text.length; ) {
    const end = endOfPart(text, start);
    parts.push({ text: text.slice(start, end), entities: entities && entitiesBetween(entities, start, end) });
    start = end;
  }
  return parts.filter((part) => part.text.trim() !== '');
}
