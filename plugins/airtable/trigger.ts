import { defineTrigger, field, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { readRecords, record, tableFields, tableOptions } from './table.ts';

/** Each poll looks this far into the time of the one before, for clocks that differ and writes that show late. */
const OVERLAP_MS = 5 * 60_000;

const place = z.object({ offset: z.string(), since: z.string(), nextSince: z.string() }).optional();

/** An attachment's addresses are signed anew for each request, which is no change. */
const withoutAddresses = (fields: unknown): unknown =>
  JSON.parse(JSON.stringify(fields, (key, value) => (key === 'url' || key === 'thumbnails' ? undefined : value)));

export const recordTrigger = defineTrigger({
  slug: 'record',
  label: 'Airtable record',
  description: 'Starts for each record that is created, or created or changed',
  connection,
  // The Free plan has 1,000 calls a month.
  every: '1h',
  input: z.object({
    ...tableFields,
    on: field.select('Start when a record is', ['created', 'created-or-changed']).default('created'),
  }),
  output: record,
  options: tableOptions,
  async poll({ on, ...table }, { http, mode, cursor, page }) {
    const position = place.parse(page);
    const nextSince = position?.nextSince ?? new Date(Date.now() - OVERLAP_MS).toISOString();
    const since = position?.since ?? (typeof cursor === 'string' ? cursor : nextSince);
    const isAfter = (time: string) => `IS_AFTER(${time}(), "${since}")`;
    const filterByFormula =
      on === 'created' ? isAfter('CREATED_TIME') : `OR(${isAfter('CREATED_TIME')}, ${isAfter('LAST_MODIFIED_TIME')})`;
    const { items: records, next } = await readRecords(
      http,
      table,
      mode === 'test' ? { maxRecords: 3 } : { filterByFormula, offset: position?.offset },
    );
    const items = records
      .toSorted((a, b) => a.createdTime.localeCompare(b.createdTime))
      .map((data) => ({ id: data.id, data, version: on === 'created' ? undefined : withoutAddresses(data.fields) }));
    return next ? { items, next: { offset: next, since, nextSince } } : { items, cursor: nextSince };
  },
});
