import {
  type ActionContext,
  ActionError,
  defineAction,
  field,
  type HttpRequest,
  PAGING_TIMEOUT_MS,
  Suspension,
  toText,
  z,
} from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { record, type Table, tableFields, tableOptions, tableUrl } from './table.ts';

const BATCH_SIZE = 10;
/** Airtable takes five requests a second for a base, so a long write pauses after four. */
const BATCHES_BETWEEN_PAUSES = 4;
const PAUSE_MS = 1000;

const progressSchema = z.object({ done: z.number(), list: z.unknown().optional() }).default({ done: 0 });

/** Sends items ten at a time, and saves its place after each batch, so that a retry repeats none that is known to be done. */
async function inBatches<Item, Result>(
  items: Item[],
  toRequest: (batch: Item[]) => HttpRequest,
  result: z.ZodType<Result>,
  context: ActionContext,
) {
  let { done, list } = progressSchema.parse(context.progress);
  for (let batches = 0; done < items.length; batches++) {
    if (batches === BATCHES_BETWEEN_PAUSES) return context.resumeAfter(PAUSE_MS, { done, list });
    const { records } = await context.http.json(
      toRequest(items.slice(done, done + BATCH_SIZE)),
      z.object({ records: z.array(result) }),
    );
    list = await context.savedLists.append(list, records);
    done += BATCH_SIZE;
    await context.saveProgress({ done, list });
  }
  const records = z.array(result).parse(await context.savedLists.read(list));
  return { records, count: records.length };
}

const fields = z.record(z.string(), z.unknown());
const oneOrMany = <Item extends z.ZodType>(item: Item, description: string, example: unknown) =>
  z.union([item, z.array(item)]).meta({ title: 'Records', description, widget: 'json', examples: [example] });
const listOf = <Item>(given: Item | Item[]) => (Array.isArray(given) ? given : [given]);
const typecast = field
  .boolean('Convert values', { description: "Lets Airtable convert text to the field's type, and add new choices" })
  .default(false);
const output = z.object({ records: z.array(record), count: z.number() });
const shared = { connection, options: tableOptions, timeoutMs: PAGING_TIMEOUT_MS };

const write = (method: string, table: Table, items: unknown[], settings: object, context: ActionContext) =>
  inBatches(items, (records) => ({ method, url: tableUrl(table), json: { ...settings, records } }), record, context);

export const createRecords = defineAction({
  slug: 'create-records',
  label: 'Create records',
  description: 'Adds one record or many to a table',
  keywords: ['append', 'insert', 'add row'],
  ...shared,
  input: z.object({
    ...tableFields,
    records: oneOrMany(fields, 'Fields by name, or a list of such objects', { Name: 'Ada' }),
    typecast,
  }),
  output,
  run: (input, context) =>
    write(
      'POST',
      input,
      listOf(input.records).map((each) => ({ fields: each })),
      { typecast: input.typecast },
      context,
    ),
});

export const updateRecords = defineAction({
  slug: 'update-records',
  label: 'Update records',
  description: 'Changes the given fields of records, and leaves their others',
  ...shared,
  input: z.object({
    ...tableFields,
    records: oneOrMany(z.object({ id: z.string().min(1), fields }), 'An id and fields, or a list of such objects', {
      id: 'rec1',
      fields: { Status: 'Done' },
    }),
    typecast,
  }),
  output,
  run: (input, context) => write('PATCH', input, listOf(input.records), { typecast: input.typecast }, context),
});

/** A blank key would match any record that lacks one, and a repeated key is refused or overwritten, by where the batches part. */
function checkKeys(records: Record<string, unknown>[], matchOn: string[]): void {
  const seen = new Set<string>();
  for (const [index, each] of records.entries()) {
    const values = matchOn.map((name) => toText(each[name]).trim());
    if (values.includes(''))
      throw new ActionError(
        `Record ${index + 1} has no value for "${matchOn[values.indexOf('')]}", which it is matched on`,
      );
    const key = JSON.stringify(values);
    if (seen.has(key)) throw new ActionError(`Record ${index + 1} has the same key as an earlier one: ${key}`);
    seen.add(key);
  }
}

export const upsertRecords = defineAction({
  slug: 'upsert-records',
  label: 'Create or update records',
  description: 'Updates the record that has the same key, or else creates one',
  ...shared,
  input: z.object({
    ...tableFields,
    matchOn: z
      .array(z.string())
      .min(1)
      .max(3)
      .meta({ title: 'Match on', description: 'One to three fields', widget: 'list', examples: [['Name']] }),
    records: oneOrMany(fields, 'Fields by name, or a list of such objects', { Name: 'Ada' }),
    typecast,
  }),
  output,
  async run(input, context) {
    const records = listOf(input.records);
    checkKeys(records, input.matchOn);
    const settings = { typecast: input.typecast, performUpsert: { fieldsToMergeOn: input.matchOn } };
    return write(
      'PATCH',
      input,
      records.map((each) => ({ fields: each })),
      settings,
      context,
    );
  },
});

export const deleteRecords = defineAction({
  slug: 'delete-records',
  label: 'Delete records',
  description: 'Deletes records by their ids',
  ...shared,
  input: z.object({ ...tableFields, ids: field.list('Record ids') }),
  output: z.object({ ids: z.array(z.string()), count: z.number() }),
  async run({ ids, ...table }, context) {
    const toRequest = (batch: string[]) => ({ method: 'DELETE', url: tableUrl(table), query: { 'records[]': batch } });
    const deleted = await inBatches([...new Set(ids)], toRequest, z.object({ id: z.string() }), context);
    return deleted instanceof Suspension ? deleted : { ids: deleted.records.map(({ id }) => id), count: deleted.count };
  },
});
