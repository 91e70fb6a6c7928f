import { lexer, type MarkedToken, type Token } from 'marked';
import { Fragment, memo, type ReactNode } from 'react';

// A model's words can be steered by whatever it has read. So they become elements here and never HTML, and an image
// is only a link: loading it would send its address, which can hold the conversation, to another site.

const isSafeLink = (href: string) => ['https:', 'http:', 'mailto:'].includes(URL.parse(href)?.protocol ?? '');

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'", nbsp: '\u00a0' };
const decoded = (text: string) =>
  text.replace(/&(amp|lt|gt|quot|#39|nbsp);/g, (_, name: string) => ENTITIES[name] ?? '');

function Link({ href, children }: { href: string; children: ReactNode }) {
  if (!isSafeLink(href)) return children;
  return (
    <a href={href} title={href} target="_blank" rel="noopener noreferrer nofollow" className="text-accent underline">
      {children}
    </a>
  );
}

function Table({ header, rows }: Extract<MarkedToken, { type: 'table' }>) {
  const cells = (Cell: 'th' | 'td', row: typeof header) =>
    row.map(({ tokens, align }, index) => (
      <Cell key={index} className="border px-2 py-1" style={{ textAlign: align ?? 'left' }}>
        {renderAll(tokens)}
      </Cell>
    ));
  return (
    <div className="overflow-x-auto">
      <table>
        <thead>
          <tr>{cells('th', header)}</tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={index}>{cells('td', row)}</tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function List({ ordered, start, items }: Extract<MarkedToken, { type: 'list' }>) {
  const children = items.map(({ tokens }, index) => <li key={index}>{renderAll(tokens)}</li>);
  if (!ordered) return <ul className="list-disc space-y-1 pl-5">{children}</ul>;
  return (
    <ol start={start || 1} className="list-decimal space-y-1 pl-5">
      {children}
    </ol>
  );
}

function render(token: MarkedToken): ReactNode {
  switch (token.type) {
    case 'paragraph':
      return <p>{renderAll(token.tokens)}</p>;
    case 'heading':
      return <p className="font-semibold">{renderAll(token.tokens)}</p>;
    case 'blockquote':
      return <blockquote className="border-l-2 pl-3 text-muted">{renderAll(token.tokens)}</blockquote>;
    case 'code':
      return <pre className="rounded-lg bg-subtle p-2.5 font-mono text-xs whitespace-pre-wrap">{token.text}</pre>;
    case 'codespan':
      return <code className="rounded bg-subtle px-1 font-mono text-xs">{token.text}</code>;
    case 'list':
      return <List {...token} />;
    case 'table':
      return <Table {...token} />;
    case 'strong':
      return <strong>{renderAll(token.tokens)}</strong>;
    case 'em':
      return <em>{renderAll(token.tokens)}</em>;
    case 'del':
      return <del>{renderAll(token.tokens)}</del>;
    case 'link':
      return <Link href={token.href}>{renderAll(token.tokens)}</Link>;
    case 'image':
      return <Link href={token.href}>{token.text || 'Image'}</Link>;
    case 'br':
      return <br />;
    case 'hr':
      return <hr />;
    case 'text':
      return token.tokens ? renderAll(token.tokens) : decoded(token.text);
    case 'escape':
      return token.text;
    case 'space':
    case 'def':
      return null;
    default:
      return token.raw;
  }
}

const renderAll = (tokens: Token[]): ReactNode =>
  tokens.map((token, index) => <Fragment key={index}>{render(token as MarkedToken)}</Fragment>);

export const Markdown = memo(function Markdown({ text }: { text: string }) {
  return (
    <div className="grid grid-cols-1 gap-2 wrap-anywhere">{renderAll(lexer(text, { gfm: true, breaks: true }))}</div>
  );
});
