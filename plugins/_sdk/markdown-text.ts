import { Interpolated, toText } from './interpolated.ts';

/** An address stays whole, since a backslash would break it. It is taken only up to a character that could be markup. */
const ADDRESS_OR_MARKUP = /(https?:\/\/[^\s<>[\]*`|\\]+)|[\\*_~`|<>[\]#]|^[-+](?= )/gm;

const escapeMarkdown = (text: string) =>
  text.replace(ADDRESS_OR_MARKUP, (found, address?: string) => address ?? `\\${found}`);

/** The value of a `field.parts` that holds Markdown. Templates' values stay text, and a template alone is finished Markdown. */
export function renderMarkdownText(value: unknown): string {
  if (!(value instanceof Interpolated)) return toText(value);
  if (value.alone) return value.join();
  // Inside code, a backslash would show.
  const isInCode = (before: string) => (before.replace(/\\./gs, '').match(/```|`/g)?.length ?? 0) % 2 === 1;
  return value.join((part, before) =>
    isInCode(before) ? toText(part).replaceAll('`', 'ˋ') : escapeMarkdown(toText(part)),
  );
}
