import { createHmac } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { connect, outputOf } from '../../worker/testing/app.ts';
import { node, workflow } from '../../worker/testing/documents.ts';
import { createStep, runAction } from '../_sdk/testing/kit.ts';
import { hash, signingKey } from './hash.ts';
import { extractHtml } from './html.ts';
import { htmlToMarkdown, markdownToHtml } from './markdown.ts';
import { readPdf } from './pdf.ts';
import { parseXml, writeXml } from './xml.ts';

const resultOf = async (action, input) => (await runAction(action, input)).output;

async function onFile(action, name, content, input = {}) {
  const step = createStep(action);
  const file = await step.files.create(content, { name: 'a file', type: 'application/octet-stream' });
  return step.run({ [name]: file, ...input });
}

describe('HTML', () => {
  const PAGE = `<!doctype html><title>Tea &amp; Cake</title><table>
    <tr><td><a HREF="/a?x=1&amp;y=2">Green\n  tea</a><td class=price>2,50&nbsp;€
    <tr><td>Cake</table><div id=text><p>One<br>two<script>alert(1)</script><p>Th<b>ree</b><nav>Menu</nav></div>
    <input name=q value=cake>`;
  const extract = (values, more) => resultOf(extractHtml, { source: PAGE, values, ...more });

  test('values are taken as a browser would show them', async () => {
    const { values } = await extract([
      { name: 'title', selector: 'title' },
      { name: 'link', selector: 'table > tbody > tr a', take: 'attribute', attribute: 'HREF' },
      { name: 'text', selector: '#text', skip: 'nav' },
      { name: 'rows', selector: 'tr', all: true },
      { name: 'bold', selector: 'b', take: 'outer-html' },
      { name: 'query', selector: 'input', take: 'value' },
      { name: 'menu', selector: 'html nav' },
      { name: 'missing', selector: 'h1' },
    ]);
    expect(values).toEqual({
      title: 'Tea & Cake',
      link: '/a?x=1&y=2',
      text: 'One\ntwo\nThree',
      rows: ['Green tea 2,50 €', 'Cake'],
      bold: '<b>ree</b>',
      query: 'cake',
      menu: 'Menu',
      missing: null,
    });
  });

  test('each row is an item, so that a missing cell shifts nothing', async () => {
    const wanted = [
      { name: 'name', selector: 'td' },
      { name: 'price', selector: '.price' },
    ];
    expect((await extract(wanted, { within: 'tr' })).items).toEqual([
      { name: 'Green tea', price: '2,50 €' },
      { name: 'Cake', price: null },
    ]);
    expect((await extract(wanted, { source: '<td>Cut out<td class="price">1' })).values).toEqual({
      name: 'Cut out',
      price: '1',
    });
  });

  test('a file is read in the encoding that it names', async () => {
    const bytes = Buffer.from('<html><meta charset="windows-1252"><h1>Caf\xe9</h1>', 'latin1');
    const { values } = await onFile(extractHtml, 'source', bytes, { values: [{ name: 'h', selector: 'h1' }] });
    expect(values).toEqual({ h: 'Café' });
  });

  test.each([
    [{ values: [{ name: 'a', selector: 'p[' }] }, /"p\[" is not a CSS selector/],
    [{ source: '<div>'.repeat(100_000) }, /512 levels/],
    [{ source: '<br>'.repeat(60_000) }, /50000 elements/],
    [{ source: 'x'.repeat(6 * 2 ** 20) }, /5 MB/],
  ])('refuses what it cannot read, case %#', (input, message) =>
    expect(extract([{ name: 'a' }], input)).rejects.toThrow(message),
  );
});

describe('Markdown', () => {
  test('HTML becomes Markdown and comes back, with its text still text', async () => {
    const source =
      '<style>p{}</style><h1>Menu</h1><p>Fresh <b>every</b> day, 2 * 3 &lt;b&gt;<ul><li><a href="https://example.com/a">A</a><li>B</ul>';
    const { markdown } = await resultOf(htmlToMarkdown, { source });
    expect(markdown).toContain('# Menu\n\nFresh **every** day');
    expect((await resultOf(markdownToHtml, { source: markdown })).html.replaceAll('\n', '')).toBe(
      '<h1>Menu</h1><p>Fresh <strong>every</strong> day, 2 * 3 &lt;b&gt;</p><ul><li><a href="https://example.com/a">A</a></li><li>B</li></ul>',
    );
  });

  test('scripts get through only when HTML is allowed', async () => {
    const source = '<script>a()</script>\n\n[x](javascript:a()) ![y](" onerror="a())';
    const { html } = await resultOf(markdownToHtml, { source });
    expect(html).not.toMatch(/<script|<a |<img/);
    expect((await resultOf(markdownToHtml, { source, allowHtml: true })).html).toContain('<script>');
  });
});

describe('XML', () => {
  test('a value is written and read back the same', async () => {
    const value = {
      's:order': { '@note': 'a"b\n<c>', line: [{ '@n': '1', '#text': '007' }, 'x & </line>'], empty: '' },
    };
    const { xml } = await resultOf(writeXml, { value });
    expect((await resultOf(parseXml, { source: xml })).value).toEqual(value);
  });

  test('an element that is named as a list is one when it comes once', async () => {
    const { value } = await resultOf(parseXml, { source: '\ufeff<a><line>1</line><b>2</b></a>', lists: ['line'] });
    expect(value).toEqual({ a: { line: ['1'], b: '2' } });
  });

  test.each([
    [{ a: { 'b><c': 1 } }, /cannot be a name/],
    [{ a: 1, b: 2 }, /one root/],
    [{ a: '\u0001' }, /control character/],
  ])('%j cannot be written', (value, message) => expect(resultOf(writeXml, { value })).rejects.toThrow(message));
});

describe('PDF', () => {
  function pdfOf(contents) {
    const objects = [
      '<< /Type /Catalog /Pages 2 0 R >>',
      `<< /Type /Pages /Count ${contents.length} /Kids [${contents.map((_, index) => `${4 + 2 * index} 0 R`).join(' ')}] >>`,
      '<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>',
      ...contents.flatMap((content, index) => {
        const packed = deflateSync(Buffer.from(content, 'latin1')).toString('latin1');
        return [
          `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 600 800] /Resources << /Font << /F 3 0 R >> >> /Contents ${5 + 2 * index} 0 R >>`,
          `<< /Filter /FlateDecode /Length ${packed.length} >>\nstream\n${packed}\nendstream`,
        ];
      }),
    ];
    let file = '%PDF-1.4\n';
    let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
    for (const [index, object] of objects.entries()) {
      table += `${String(file.length).padStart(10, '0')} 00000 n \n`;
      file += `${index + 1} 0 obj\n${object}\nendobj\n`;
    }
    const trailer = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R >>\nstartxref\n${file.length}\n%%EOF`;
    return Buffer.from(file + table + trailer, 'latin1');
  }
  const lines = (...texts) => `BT /F 12 Tf 50 700 Td ${texts.map((text) => `(${text}) Tj 0 -20 Td`).join(' ')} ET`;
  const INVOICE = pdfOf([lines('Invoice 7', 'Caf\xe9'), '', lines('Total 12.50')]);

  test('gives the text of each page', async () => {
    const pages = ['Invoice 7\nCafé', '', 'Total 12.50'];
    expect(await onFile(readPdf, 'file', INVOICE)).toEqual({ text: pages.join('\n\n'), pages, pageCount: 3 });
    expect(await onFile(readPdf, 'file', INVOICE, { maxPages: 1 })).toMatchObject({ text: pages[0], pageCount: 3 });
  });

  test.each([
    ['a page of HTML', () => '<html>Sign in</html>', /not a PDF/],
    ['a cut-off file', () => INVOICE.subarray(0, 200), /damaged/],
    ['a scan', () => pdfOf(['']), /probably a scan/],
    ['a small file that unpacks to a large one', () => pdfOf([' '.repeat(31 * 2 ** 20)]), /unpacks to more/],
    ['too many pages', () => pdfOf(Array(501).fill('')), /501 pages/],
  ])('refuses %s', (_, make, message) => expect(onFile(readPdf, 'file', make())).rejects.toThrow(message));
});

describe('hashes', () => {
  test('text and a file of the same bytes have the published hash', async () => {
    const expected = { hash: 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad' };
    expect([await resultOf(hash, { source: 'abc' }), await onFile(hash, 'source', 'abc')]).toEqual([
      expected,
      expected,
    ]);
    const md5 = await resultOf(hash, { source: 'abc', algorithm: 'md5', encoding: 'base64' });
    expect(md5.hash).toBe('kAFQmDzST7DWlj99KOF/cg==');
  });

  test("an HMAC in a run is made with the connection's key", async () => {
    const connection = await connect('signing-key', { key: '00ff10ab', encoding: 'hex' });
    const sign = node('documents/hmac', { source: 'Zoë' }, { connection });
    expect(await outputOf(workflow({ sign }, 'start -> sign', { output: '{{ steps.sign.hash }}' }))).toBe(
      createHmac('sha256', Buffer.from([0, 255, 16, 171]))
        .update('Zoë')
        .digest('hex'),
    );
    expect(signingKey.fields.safeParse({ key: '00fg', encoding: 'hex' }).success).toBe(false);
  });
});
