import { fileIdOf } from '../_google/drive-files.ts';
import { ActionError, defineAction, field, type Http, toText, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import {
  changeDocument,
  documentField,
  documentOptions,
  documentOutput,
  readDocument,
  urlOf,
  withPlainNewlines,
} from './document.ts';

const linkOutput = z.object({ id: z.string(), url: z.string() });
const display = [{ as: 'link', path: 'url' }] as const;

const addAtEnd = (http: Http, id: string, text: string, tabId?: string) =>
  changeDocument(http, id, [{ insertText: { text: withPlainNewlines(text), endOfSegmentLocation: { tabId } } }]);

export const getDocument = defineAction({
  slug: 'get-document',
  label: 'Read a Google document',
  description: 'Gives the text of a document, with all its tabs',
  keywords: ['get', 'content'],
  connection,
  input: z.object({ document: documentField }),
  output: documentOutput,
  options: documentOptions,
  run: ({ document }, { http }) => readDocument(http, fileIdOf(document)),
});

export const createDocument = defineAction({
  slug: 'create-document',
  label: 'Create a Google document',
  description: 'Makes a document in My Drive, with a text',
  keywords: ['new', 'write'],
  connection,
  input: z.object({
    title: field.text('Title', { example: 'Notes of the meeting' }).min(1),
    text: field.multiline('Text').optional(),
  }),
  output: linkOutput,
  display,

  async run({ title, text }, { http, progress, saveProgress }) {
    const earlier = z.string().optional().parse(progress);
    const create = () => http.json({ url: 'documents', json: { title } }, z.object({ documentId: z.string() }));
    const id = earlier ?? (await create()).documentId;
    await saveProgress(id);
    const isWritten = earlier !== undefined && (await readDocument(http, id)).text !== '';
    if (text && !isWritten) await addAtEnd(http, id, text);
    return { id, url: urlOf(id) };
  },
});

export const appendText = defineAction({
  slug: 'append-text',
  label: 'Add text to a Google document',
  description: 'Adds a paragraph at the end',
  keywords: ['append', 'insert', 'write', 'update'],
  connection,
  input: z.object({
    document: documentField,
    text: field.multiline('Text', { example: 'Jo has signed.' }).min(1),
    tab: field.text('Tab', { description: 'Its title or id. The first by default', group: 'More' }).optional(),
  }),
  output: linkOutput,
  display,
  options: documentOptions,

  async run({ document, text, tab }, { http }) {
    const { id, url, tabs } = await readDocument(http, fileIdOf(document));
    const target = tab ? tabs.find((candidate) => candidate.id === tab || candidate.title === tab) : tabs[0];
    if (!target) throw new ActionError(`The document has no tab ${JSON.stringify(tab)}`);
    const endsInEmptyLine = /(^|\n)$/.test(target.text);
    await addAtEnd(http, id, endsInEmptyLine ? text : `\n${text}`, target.id);
    return { id, url };
  },
});

const replacing = (text: string, replaceText: string) => ({
  replaceAllText: { containsText: { text, matchCase: true }, replaceText },
});

export const replaceText = defineAction({
  slug: 'replace-text',
  label: 'Replace text in a Google document',
  description: 'Fills in placeholders, such as those in the copy of a template',
  keywords: ['template', 'merge', 'find and replace', 'update'],
  connection,
  input: z.object({
    document: documentField,
    replacements: field.keyValue('Replacements', {
      description: 'Each text to find, as it is written, and what to put in its place',
      example: { '[name]': 'Jo' },
    }),
  }),
  output: linkOutput.extend({ replaced: z.number(), notFound: z.array(z.string()) }),
  display,
  options: documentOptions,

  async run({ document, replacements }, { http, log }) {
    // The longest first, or "$name" would take the start of "$name_full".
    const wanted = Object.keys(replacements).sort((a, b) => b.length - a.length);
    if (wanted.length === 0 || wanted.includes('')) throw new ActionError('Give each replacement a text to find');
    // Each first becomes a mark, so that no value is searched for the next text. Its characters are braille patterns.
    const randomCharacter = () => String.fromCharCode(0x2801 + Math.floor(Math.random() * 255));
    const marks = wanted.map(() => Array.from({ length: 12 }, randomCharacter).join(''));
    const id = fileIdOf(document);
    const { replies } = await changeDocument(http, id, [
      ...wanted.map((text, index) => replacing(text, marks[index] ?? '')),
      ...wanted.map((text, index) => replacing(marks[index] ?? '', withPlainNewlines(toText(replacements[text])))),
    ]);

    const counts = wanted.map((_, index) => replies[index]?.replaceAllText?.occurrencesChanged ?? 0);
    const notFound = wanted.filter((_, index) => counts[index] === 0);
    if (notFound.length > 0)
      log(`The document does not have ${notFound.map((text) => JSON.stringify(text)).join(', ')}`);
    return { id, url: urlOf(id), replaced: counts.reduce((sum, count) => sum + count, 0), notFound };
  },
});
