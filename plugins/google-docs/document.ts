import { fileChoices, fileField, type GoogleContext, isOfType } from '../_google/drive-files.ts';
import { type Http, path, textAt, z } from '../_sdk/index.ts';

export const documentField = fileField('Document', { example: '1mGtQ5vYc9dKpW2xLh7RfZ3' });
export const documentOptions = { document: (context: GoogleContext) => fileChoices(context, isOfType('document')) };

export const urlOf = (id: string) => `https://docs.google.com/document/d/${id}/edit`;

/** Where each kind of element has its text. All but the first are chips. */
const TEXT_PATHS = [
  'textRun.content',
  'person.personProperties.name',
  'person.personProperties.email',
  'richLink.richLinkProperties.title',
  'dateElement.dateElementProperties.displayText',
];

const block = z.object({
  paragraph: z
    .object({ elements: z.array(z.unknown()), bullet: z.object({ nestingLevel: z.number().default(0) }).optional() })
    .optional(),
  get table() {
    return z
      .object({ tableRows: z.array(z.object({ tableCells: z.array(z.object({ content: z.array(block) })) })) })
      .optional();
  },
});

const tab = z.object({
  tabProperties: z.object({ tabId: z.string(), title: z.string().default('') }),
  documentTab: z.object({ body: z.object({ content: z.array(block) }) }),
  get childTabs() {
    return z.array(tab).optional();
  },
});

const documentAnswer = z.object({ documentId: z.string(), title: z.string(), tabs: z.array(tab) });

export const documentOutput = z.object({
  id: z.string(),
  title: z.string(),
  url: z.string(),
  text: z.string(),
  tabs: z.array(z.object({ id: z.string(), title: z.string(), text: z.string() })),
});

const textOfElement = (element: unknown) => TEXT_PATHS.map((place) => textAt(element, place)).find(Boolean) ?? '';

/** A table's rows become lines, with tabs between their cells. */
function textOfBlock({ paragraph, table }: z.output<typeof block>): string {
  if (paragraph) {
    const marker = paragraph.bullet ? `${'  '.repeat(paragraph.bullet.nestingLevel)}- ` : '';
    // Docs writes a line break inside a paragraph as a vertical tab.
    return marker + paragraph.elements.map(textOfElement).join('').replaceAll('\v', '\n');
  }
  const textOfCell = ({ content }: { content: z.output<typeof block>[] }) =>
    content
      .map(textOfBlock)
      .join('')
      .trim()
      .replace(/[\t\n]+/g, ' ');
  return (table?.tableRows ?? []).map(({ tableCells }) => `${tableCells.map(textOfCell).join('\t')}\n`).join('');
}

function flatten({
  tabProperties,
  documentTab,
  childTabs = [],
}: z.output<typeof tab>): z.output<typeof documentOutput>['tabs'] {
  const text = documentTab.body.content.map(textOfBlock).join('').replace(/\n$/, '');
  return [{ id: tabProperties.tabId, title: tabProperties.title, text }, ...childTabs.flatMap(flatten)];
}

export async function readDocument(http: Http, id: string): Promise<z.output<typeof documentOutput>> {
  // By default Google gives the first tab alone, and mixes suggested edits into the text.
  const query = { includeTabsContent: true, suggestionsViewMode: 'PREVIEW_WITHOUT_SUGGESTIONS', prettyPrint: false };
  const answer = await http.json({ url: path`documents/${id}`, query }, documentAnswer);
  const tabs = answer.tabs.flatMap(flatten);
  return { id, title: answer.title, url: urlOf(id), text: tabs.map(({ text }) => text).join('\n\n'), tabs };
}

const updateAnswer = z.object({
  replies: z
    .array(z.object({ replaceAllText: z.object({ occurrencesChanged: z.number().default(0) }).optional() }))
    .default([]),
});

/** All or none of the requests take effect. */
export const changeDocument = (http: Http, id: string, requests: object[]) =>
  http.json({ url: path`documents/${id}:batchUpdate`, json: { requests } }, updateAnswer);

/** Google strips a carriage return, which alone would join two lines. */
export const withPlainNewlines = (text: string) => text.replace(/\r\n?/g, '\n');
