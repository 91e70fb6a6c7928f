import {
  collectPages,
  defineAction,
  field,
  limitField,
  maybe,
  PAGING_TIMEOUT_MS,
  withoutBlanks,
  z,
} from '../_sdk/index.ts';
import { connection } from './connection.ts';

const PAGE_SIZE = 1000;

const blob = z.object({
  url: z.string(),
  downloadUrl: maybe(z.string()),
  pathname: z.string(),
  size: maybe(z.number()),
  uploadedAt: maybe(z.string()),
});
const blobPage = z.object({ blobs: z.array(blob), hasMore: z.boolean().optional(), cursor: z.string().nullish() });

export const list = defineAction({
  slug: 'list',
  label: 'List blobs',
  description: "Lists a store's blobs",
  connection,
  timeoutMs: PAGING_TIMEOUT_MS,
  input: z.object({
    prefix: field.text('Prefix', { example: 'reports/' }).optional(),
    limit: limitField(),
    cursor: field
      .text('Cursor', { description: 'From an earlier list, to go on where it stopped', group: 'More' })
      .optional(),
  }),
  output: z.object({ blobs: z.array(blob), count: z.number(), hasMore: z.boolean(), cursor: z.string().nullable() }),
  display: [{ as: 'table', path: 'blobs' }],

  async run({ prefix, limit, cursor: start }, { http }) {
    const { items, hasMore, next } = await collectPages(limit, async (cursor, wanted) => {
      const query = withoutBlanks({ limit: Math.min(wanted, PAGE_SIZE), prefix, cursor: cursor ?? start });
      const page = await http.json({ url: '', query }, blobPage);
      return { items: page.blobs, next: page.hasMore ? page.cursor : null };
    });
    return { blobs: items, count: items.length, hasMore, cursor: next ?? null };
  },
});
