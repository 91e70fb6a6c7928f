import {
  collectPages,
  defineAction,
  field,
  limitField,
  PAGING_TIMEOUT_MS,
  path,
  withoutBlanks,
  z,
} from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { renderFormula } from './formula.ts';
import { readRecords, record, tableFields, tableOptions, tableUrl } from './table.ts';

const PAGE_SIZE = 100;

export const listRecords = defineAction({
  slug: 'list-records',
  label: 'Find records',
  description: "Lists a table's records, or those that a formula or a view picks",
  keywords: ['search', 'rows'],
  connection,
  timeoutMs: PAGING_TIMEOUT_MS,
  input: z.object({
    ...tableFields,
    formula: field
      .parts('Formula', 'text', { description: 'Such as {Status} = "Open". A template is always a value in it' })
      .optional(),
    view: field.text('View').optional(),
    sortBy: field.text('Sort by').optional(),
    descending: field.boolean('Descending').default(false),
    limit: limitField(),
  }),
  output: z.object({ records: z.array(record), count: z.number(), hasMore: z.boolean() }),
  options: tableOptions,
  previews: { formula: renderFormula },
  async run({ formula, view, sortBy, descending, limit, ...table }, { http }) {
    const sort = sortBy ? [{ field: sortBy, direction: descending ? 'desc' : 'asc' }] : undefined;
    const query = withoutBlanks({
      filterByFormula: renderFormula(formula),
      view,
      sort,
      pageSize: Math.min(limit, PAGE_SIZE),
    });
    const { items, hasMore } = await collectPages(limit, (offset) => readRecords(http, table, { ...query, offset }));
    return { records: items, count: items.length, hasMore };
  },
});

export const getRecord = defineAction({
  slug: 'get-record',
  label: 'Get record',
  description: 'Reads one record by its id',
  connection,
  input: z.object({ ...tableFields, id: field.text('Record id').min(1) }),
  output: record,
  options: tableOptions,
  run: ({ id, ...table }, { http }) => http.json({ url: tableUrl(table) + path`/${id}` }, record),
});
