import { ActionError, field, z } from '../../_sdk/index.ts';

/** The fields of the actions that write a table. */
export const gridInput = z.object({
  rows: z
    .array(z.unknown())
    .meta({ title: 'Rows', description: 'Objects, or lists of cells', examples: ['{{ steps.query.rows }}'] }),
  columns: field.list('Columns', { description: 'Without them, every field that a row has' }).optional(),
  header: field.boolean('Write a header row').default(true),
  allowEmptyColumns: field
    .boolean('Allow columns that no row has', {
      description: 'Otherwise such a name is taken for a typo',
      group: 'Advanced',
    })
    .default(false),
});

/** JavaScript moves such keys to the front of an object, in order of size. */
const isIndex = (name: string) => /^(0|[1-9]\d{0,8})$/.test(name);

function toFields(row: unknown, index: number): Record<string, unknown> {
  if (typeof row === 'object' && row !== null && !Array.isArray(row)) return { ...row };
  throw new ActionError(`Row ${index} is not an object. The rows must be all objects or all lists`);
}

/** Rows that are objects or lists, as lists of cells below their header. */
export function toGrid({ rows, columns, header, allowEmptyColumns }: z.output<typeof gridInput>): unknown[][] {
  const wanted = columns?.length ? columns : undefined;
  if (rows.every((row) => Array.isArray(row))) return header && wanted ? [wanted, ...rows] : rows;
  const records = rows.map(toFields);
  const found = [...new Set(records.flatMap((record) => Object.keys(record)))];

  const numbered = !wanted && found.length > 1 && found.find(isIndex);
  if (numbered) {
    throw new ActionError(
      `The order of the columns is not known, since a name such as ${numbered} loses its place in JSON. Set "columns", for instance to the columns of the step that read the rows`,
    );
  }
  const unknown = allowEmptyColumns ? undefined : wanted?.find((name) => !found.includes(name));
  if (unknown !== undefined) {
    throw new ActionError(
      `No row has the column "${unknown}". They have ${found.slice(0, 20).join(', ')}. To write it empty, set "allowEmptyColumns"`,
    );
  }

  const names = wanted ?? found;
  const body = records.map((record) => names.map((name) => (Object.hasOwn(record, name) ? record[name] : '')));
  return header ? [names, ...body] : body;
}
