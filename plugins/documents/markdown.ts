import { defineAction, field, z } from '../_sdk/index.ts';
import { HTML_PAGE } from './html.ts';
import { readText, sourceField } from './source.ts';

export const htmlToMarkdown = defineAction({
  slug: 'html-to-markdown',
  label: 'HTML to Markdown',
  description: 'Turns a page or a piece of HTML into Markdown, without its scripts and styles',
  keywords: ['convert', 'clean up', 'plain text'],
  input: z.object({ source: sourceField('HTML or file') }),
  output: z.object({ markdown: z.string() }),
  effect: false,
  async run({ source }, { files }) {
    const [{ loadPage }, { NodeHtmlMarkdown }] = await Promise.all([
      import('./html-page.ts'),
      import('node-html-markdown'),
    ]);
    // The converter's own parser loses text after tags that are left open, so it is given the page as a browser reads it.
    const page = loadPage(await readText(source, files, HTML_PAGE));
    page('script, style, template').remove();
    return { markdown: NodeHtmlMarkdown.translate(page('body').html() ?? '') };
  },
});

export const markdownToHtml = defineAction({
  slug: 'markdown-to-html',
  label: 'Markdown to HTML',
  description: "Turns Markdown, such as a model's answer, into HTML for a mail or a page",
  keywords: ['convert', 'render', 'format'],
  input: z.object({
    source: sourceField('Markdown or file'),
    breaks: field.boolean('A line end is a line break').default(false),
    allowHtml: field
      .boolean('Keep HTML that is in the text', {
        description: 'Only for text that you trust, since it may hold scripts',
      })
      .default(false),
  }),
  output: z.object({ html: z.string() }),
  effect: false,
  async run({ source, breaks, allowHtml }, { files }) {
    const { default: MarkdownIt } = await import('markdown-it');
    const markdown = await readText(source, files, { name: 'Markdown', mostMegabytes: 1 });
    return { html: new MarkdownIt({ html: allowHtml, breaks }).render(markdown).trimEnd() };
  },
});
