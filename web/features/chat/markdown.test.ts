import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { expect, test } from 'vitest';
import { Markdown } from './markdown.tsx';

const render = (text) =>
  renderToStaticMarkup(createElement(Markdown, { text })).replace(/ (class|style|title|target|rel)="[^"]*"/g, '');

test.each([
  [
    '**a** _b_ `<c>` R&D &amp; 1 < 2',
    '<p><strong>a</strong> <em>b</em> <code>&lt;c&gt;</code> R&amp;D &amp; 1 &lt; 2</p>',
  ],
  ['3. a\n4. b', '<ol start="3"><li>a</li><li>b</li></ol>'],
  ['[site](https://example.com/a)', '<p><a href="https://example.com/a">site</a></p>'],
  ['<img src=x onerror=alert(1)>', '&lt;img src=x onerror=alert(1)&gt;'],
  ['a <script>b</script>', '<p>a &lt;script&gt;b&lt;/script&gt;</p>'],
  ['[a](javascript:alert(1)) [b](data:text/html,c) [c](/api/keys) [d](JaVaScRiPt&#58;e)', '<p>a b c d</p>'],
  ['![chart](https://example.com/?secret)', '<p><a href="https://example.com/?secret">chart</a></p>'],
])('%s', (text, html) => {
  expect(render(text)).toBe(`<div>${html}</div>`);
});
