import { allPages, type ConnectionContext, field, type Http, maybe, path, z } from '../_sdk/index.ts';

export const record = z.object({
  id: z.string(),
  createdTime: z.string(),
  fields: z.record(z.string(), z.unknown()).describe('By name. Airtable leaves empty fields out'),
});

export const tableFields = {
  base: field.remoteSelect('Base').min(1),
  table: field.remoteSelect('Table', { description: 'Its id or its name' }).min(1),
};

export interface Table {
  base: string;
  table: string;
}

export const tableUrl = ({ base, table }: Table) => path`${base}/${table}`;

const named = z.array(z.object({ id: z.string(), name: z.string() }));
const toChoices = (items: z.infer<typeof named>) => items.map(({ id, name }) => ({ value: id, label: name }));

export const tableOptions = {
  base: ({ http }: ConnectionContext<unknown>) =>
    allPages(async (offset) => {
      const page = await http.json(
        { url: 'meta/bases', query: { offset } },
        z.object({ bases: named, offset: maybe(z.string()) }),
      );
      return { items: toChoices(page.bases), next: page.offset };
    }),
  async table({ http }: ConnectionContext<unknown>, { base }: Record<string, unknown>) {
    if (typeof base !== 'string' || !/^\w+$/.test(base)) return [];
    return toChoices((await http.json({ url: path`meta/bases/${base}/tables` }, z.object({ tables: named }))).tables);
  },
};

/** By POST, since a formula can be too long for an address. */
export async function readRecords(http: Http, table: Table, json: Record<string, unknown>) {
  const page = z.object({ records: z.array(record), offset: maybe(z.string()) });
  const { records, offset } = await http.json({ url: `${tableUrl(table)}/listRecords`, json }, page);
  return { items: records, next: offset };
}
