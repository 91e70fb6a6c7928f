import { Buffer } from 'node:buffer';
import { ActionError, nameColumns } from '../../_sdk/index.ts';
import { isFence, readLayout, rowOverhead, skippedLines, type TableOptions } from './layout.ts';
import { isRule } from './preamble.ts';
import { type CsvRecord, forEachRecord, widthOf } from './records.ts';

export const tooLargeForRows = (maxBytes: number) =>
  new ActionError(
    `As rows, this CSV is over the limit of ${maxBytes / 2 ** 20} MB for a step. Cut it up with a Split CSV step, and parse each of its parts`,
  );

/** Takes a closing fence and what follows it off the records, and gives those. */
function cutAtFence(records: CsvRecord[], isOpened: boolean): CsvRecord[] {
  const end = records.findIndex(isFence);
  const below = end < 0 ? [] : records.splice(end);
  const [fence, ...rest] = below;
  if (fence && rest.length > 0 && (!isOpened || rest.some(isFence)))
    throw new ActionError(
      `Line ${fence.line} is a code fence, and what follows it could be more rows. Give one table at a time`,
    );
  const last = records.at(-1)?.cells;
  if (isOpened && !fence && last) last.push((last.pop() ?? '').replace(/```$/, ''));
  return below;
}

/** `linesBefore` counts the lines of the whole file that come before a part of it. */
export function readTable(whole: string, options: TableOptions, maxBytes: number, linesBefore = 0) {
  const layout = readLayout(whole, options);
  const { text, delimiter, above, header } = layout;
  const lastAbove = (header ?? above.at(-1))?.line ?? 0;
  const overhead = rowOverhead(layout);
  const records: CsvRecord[] = [];
  let size = 0;
  forEachRecord(text, delimiter, { linesBefore }, (record) => {
    if (record.line - linesBefore <= lastAbove) return;
    size += record.cells.reduce((sum, cell) => sum + cell.length, overhead);
    // Far past the limit, the records would no longer fit in memory.
    if (size > 1.1 * maxBytes) throw tooLargeForRows(maxBytes);
    records.push(record);
  });
  if (header && delimiter === '|' && header.cells[0] === '' && isRule(records[0])) records.shift();
  const below = cutAtFence(records, above.some(isFence));

  const tooWide = header && records.find((record) => widthOf(record) > header.cells.length);
  if (tooWide) {
    throw new ActionError(
      `Line ${tooWide.line} has ${widthOf(tooWide)} cells, and the header has ${header.cells.length}. Put quotes around a cell that holds ${JSON.stringify(delimiter)}`,
    );
  }

  const width = records.reduce((most, record) => Math.max(most, widthOf(record)), header ? widthOf(header) : 0);
  const isUsed = (index: number) => !header || header.cells[index] || records.some(({ cells }) => cells[index]);
  const columns = [...nameColumns(header?.cells ?? [], width).entries()].filter(([index]) => isUsed(index));
  const rows = records.map(({ cells }) =>
    Object.fromEntries(columns.map(([index, name]) => [name, cells[index] ?? ''])),
  );
  if (size * 3 > maxBytes && Buffer.byteLength(JSON.stringify(rows)) > maxBytes) throw tooLargeForRows(maxBytes);
  return {
    rows,
    columns: columns.map(([, name]) => name),
    count: rows.length,
    delimiter,
    skipped: skippedLines([...above, ...below], delimiter),
  };
}
