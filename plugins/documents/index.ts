import { definePlugin } from '../_sdk/index.ts';
import { hash, hmac, signingKey } from './hash.ts';
import { extractHtml } from './html.ts';
import { htmlToMarkdown, markdownToHtml } from './markdown.ts';
import { readPdf } from './pdf.ts';
import { parseXml, writeXml } from './xml.ts';

export default definePlugin({
  name: 'documents',
  label: 'Documents',
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2" stroke-linecap="round" stroke-linejoin="round"><path d="M5 3h14v18H5zM9 8h6M9 12h6M9 16h3"/></svg>',
  connections: [signingKey],
  actions: [readPdf, extractHtml, htmlToMarkdown, markdownToHtml, parseXml, writeXml, hash, hmac],
});
