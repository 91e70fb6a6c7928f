import { ActionError, defineAction, field, limitField, PAGING_TIMEOUT_MS, path, z } from '../_sdk/index.ts';
import { renderMarkdownText } from '../_sdk/markdown-text.ts';
import { connection } from './connection.ts';
import {
  collect,
  databaseField,
  databaseOptions,
  pageField,
  pageSchema,
  pageUrl,
  propertyTypes,
  rawPage,
  toPage,
} from './pages.ts';
import { writeProperties } from './properties.ts';

const pageList = z.object({ pages: z.array(pageSchema), count: z.number(), hasMore: z.boolean() });
const propertiesField = () =>
  field.keyValue('Properties', { description: 'Plain values, by name. Null empties one' }).default({});
const contentField = () => field.parts('Content', 'multiline', { description: 'Markdown' });
const previews = { content: renderMarkdownText };
const markdownAnswer = z.object({ id: z.string(), markdown: z.string(), truncated: z.boolean() });

export const findPages = defineAction({
  slug: 'find-pages',
  label: 'Find pages in a database',
  description: "Lists a database's pages, or those that a filter picks",
  keywords: ['query', 'rows'],
  connection,
  timeoutMs: PAGING_TIMEOUT_MS,
  input: z.object({
    database: databaseField(),
    filter: z
      .record(z.string(), z.unknown())
      .optional()
      .meta({
        title: 'Filter',
        description: "In Notion's own form",
        widget: 'json',
        examples: [{ property: 'Status', select: { equals: 'Open' } }],
      }),
    sortBy: field.text('Sort by').optional(),
    descending: field.boolean('Descending').default(false),
    limit: limitField(),
  }),
  output: pageList,
  options: databaseOptions,
  run({ database, filter, sortBy, descending, limit }, { http }) {
    const sorts = sortBy ? [{ property: sortBy, direction: descending ? 'descending' : 'ascending' }] : undefined;
    return collect(http, path`data_sources/${database}/query`, { filter, sorts }, limit);
  },
});

export const search = defineAction({
  slug: 'search',
  label: 'Search pages',
  description: 'Finds pages by their title',
  connection,
  timeoutMs: PAGING_TIMEOUT_MS,
  input: z.object({ text: field.text('Text in the title').min(1), limit: limitField() }),
  output: pageList,
  run: ({ text, limit }, { http }) =>
    collect(http, 'search', { query: text, filter: { property: 'object', value: 'page' } }, limit),
});

export const getPage = defineAction({
  slug: 'get-page',
  label: 'Get page',
  description: "Reads a page's properties",
  connection,
  input: z.object({ page: pageField() }),
  output: pageSchema,
  run: async ({ page }, { http }) => toPage(http, await http.json({ url: pageUrl(page) }, rawPage)),
});

export const getContent = defineAction({
  slug: 'get-content',
  label: 'Get page content',
  description: "Reads a page's content as Markdown",
  connection,
  input: z.object({ page: pageField() }),
  output: z.object({ content: z.string() }),
  async run({ page }, { http }) {
    const { markdown, truncated } = await http.json({ url: `${pageUrl(page)}/markdown` }, markdownAnswer);
    if (truncated) throw new ActionError('Notion gave only a part of this page, which is too large or not all shared');
    return { content: markdown };
  },
});

export const createPage = defineAction({
  slug: 'create-page',
  label: 'Create page in a database',
  description: 'Adds a page to a database, with its properties and content',
  keywords: ['add row', 'insert'],
  connection,
  input: z.object({ database: databaseField(), properties: propertiesField(), content: contentField().optional() }),
  output: pageSchema,
  options: databaseOptions,
  previews,
  async run({ database, properties, content }, { http }) {
    const source = await http.json({ url: path`data_sources/${database}` }, z.object({ properties: propertyTypes }));
    const json = {
      parent: { data_source_id: database },
      properties: writeProperties(properties, source.properties),
      markdown: renderMarkdownText(content) || undefined,
    };
    return toPage(http, await http.json({ url: 'pages', json }, rawPage));
  },
});

export const updatePage = defineAction({
  slug: 'update-page',
  label: 'Update page',
  description: "Changes a page's properties, or moves it to the trash",
  keywords: ['archive', 'delete'],
  connection,
  input: z.object({
    page: pageField(),
    properties: propertiesField(),
    inTrash: field.boolean('In the trash').optional(),
  }),
  output: pageSchema,
  async run({ page, properties, inTrash }, { http }) {
    const url = pageUrl(page);
    const before = await http.json({ url }, rawPage);
    const json = { properties: writeProperties(properties, before.properties), in_trash: inTrash };
    return toPage(http, await http.json({ method: 'PATCH', url, json }, rawPage));
  },
});

export const appendContent = defineAction({
  slug: 'append-content',
  label: 'Add content to a page',
  description: 'Adds Markdown to the end of a page',
  connection,
  input: z.object({ page: pageField(), content: contentField() }),
  output: z.object({ id: z.string() }),
  previews,
  run({ page, content }, { http }) {
    const json = { type: 'insert_content', insert_content: { content: renderMarkdownText(content) } };
    return http.json({ method: 'PATCH', url: `${pageUrl(page)}/markdown`, json }, markdownAnswer.pick({ id: true }));
  },
});
