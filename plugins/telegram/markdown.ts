import type { MessageEntity } from '@grammyjs/types';
import type { MarkedToken, Token } from 'marked';
import { type Interpolated, toText } from '../_sdk/index.ts';

// Telegram's own Markdown refuses any stray sign. Ordinary Markdown is therefore turned into text with entities, which cannot fail.

/** Characters for private use stand around a value's number, so that the value itself is never read as Markdown. */
const VALUE = /\uE000(\d+)\uE001/g;
const STYLES = { strong: 'bold', em: 'italic', del: 'strikethrough' } as const;
const NAMED: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', nbsp: '\u00A0' };

type Style = MessageEntity extends infer Entity
  ? Entity extends unknown
    ? Omit<Entity, 'offset' | 'length'>
    : never
  : never;

class Writer {
  text = '';
  readonly entities: MessageEntity[] = [];
  readonly #values: readonly unknown[];

  constructor(values: readonly unknown[]) {
    this.#values = values;
  }

  blocks(tokens: Token[], gap = '\n\n', indent = ''): void {
    const shown = tokens.filter(({ type }) => type !== 'space' && type !== 'def');
    for (const [index, token] of shown.entries()) {
      if (index > 0 && shown[index - 1]?.type !== 'checkbox') this.text += gap + indent;
      this.#token(token as MarkedToken, indent);
    }
  }

  #withValues(text: string): string {
    return text.replace(VALUE, (mark, index) => (index < this.#values.length ? toText(this.#values[index]) : mark));
  }

  #styled(style: Style, content: string | (() => void)): void {
    const offset = this.text.length;
    const position = this.entities.length;
    if (typeof content === 'string') this.text += this.#withValues(content);
    else content();
    const length = this.text.length - offset;
    if (length > 0) this.entities.splice(position, 0, { ...style, offset, length });
  }

  #inline(tokens: Token[]): void {
    for (const token of tokens) this.#token(token as MarkedToken, '');
  }

  #link(href: string, tokens: Token[]): void {
    // A value that is only a part of the address is encoded for it.
    const url = href.replace(VALUE, (mark, _, at) =>
      at === 0 ? this.#withValues(mark) : encodeURIComponent(this.#withValues(mark).toWellFormed()),
    );
    const write = () => (tokens.length > 0 ? this.#inline(tokens) : this.#inline([{ type: 'html', raw: href }]));
    // Telegram refuses the whole message for a link that it cannot open.
    if (/^(https?:\/\/[^\s/]+\.[^\s/]|tg:\/\/)/i.test(url)) this.#styled({ type: 'text_link', url }, write);
    else write();
  }

  #list({ items, ordered, start }: Extract<MarkedToken, { type: 'list' }>, indent: string): void {
    for (const [index, item] of items.entries()) {
      this.text += `${index > 0 ? `\n${indent}` : ''}${ordered ? `${Number(start) + index}.` : '•'} `;
      this.blocks(item.tokens, '\n', `${indent}   `);
    }
  }

  #token(token: MarkedToken, indent: string): void {
    switch (token.type) {
      case 'strong':
      case 'em':
      case 'del':
        this.#styled({ type: STYLES[token.type] }, () => this.#inline(token.tokens));
        break;
      case 'heading':
        this.#styled({ type: 'bold' }, () => this.#inline(token.tokens));
        break;
      case 'blockquote':
        this.#styled({ type: 'blockquote' }, () => this.blocks(token.tokens));
        break;
      case 'codespan':
        this.#styled({ type: 'code' }, token.text);
        break;
      case 'code':
        this.#styled({ type: 'pre', language: token.lang?.split(/\s/)[0] || undefined }, token.text);
        break;
      case 'table':
        this.#styled({ type: 'pre' }, token.raw.trim());
        break;
      case 'link':
      case 'image':
        this.#link(token.href, token.tokens);
        break;
      case 'list':
        this.#list(token, indent);
        break;
      case 'paragraph':
        this.#inline(token.tokens);
        break;
      case 'text':
        if (token.tokens) this.#inline(token.tokens);
        else
          this.text += this.#withValues(token.text.replace(/&(amp|lt|gt|quot|nbsp);/g, (_, name) => NAMED[name] ?? ''));
        break;
      case 'escape':
        this.text += token.text;
        break;
      case 'checkbox':
        this.text += token.checked ? '☑ ' : '☐ ';
        break;
      case 'br':
        this.text += '\n';
        break;
      default:
        this.text += this.#withValues(token.raw.replace(/\n+$/, ''));
    }
  }
}

export async function fromMarkdown(
  source: string | Interpolated,
): Promise<{ text: string; entities: MessageEntity[] }> {
  const { Lexer } = await import('marked');
  const isPlain = typeof source === 'string';
  const writer = new Writer(isPlain ? [] : source.values);
  writer.blocks(
    Lexer.lex(isPlain ? source : source.join((_value, _before, index) => `\uE000${index}\uE001`), { gfm: true }),
  );
  return { text: writer.text, entities: writer.entities };
}
