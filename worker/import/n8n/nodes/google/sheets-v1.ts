import type { Stream } from '../../items/stream.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import { firstOnly } from '../../steps/control.ts';
import type { Item } from '../../steps/item.ts';
import { type Action, perItem } from '../../steps/per-item.ts';
import { js } from '../../syntax/code.ts';
import { MOST_ROWS, readAsOf } from './sheet.ts';
import { writeRows } from './write-rows.ts';

const COLUMNS_FROM_TOP = /^(?:'?(.+?)'?!)?([A-Z]{1,2})1?:([A-Z]{1,2})$/;

const positionOf = (letters: string) => [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);

/** A range of whole columns is a table, as the steps here see a sheet. */
function rangeOf(node: NodeContext) {
  const range = node.parameters.text('range', 'A:F');
  const [, sheet, first, last] = COLUMNS_FROM_TOP.exec(range) ?? [];
  if (!first || !last)
    throw new Unconvertible(`Its range "${range}" is not whole columns, and the steps here work on tables`);
  if (!sheet) node.note('setup', 'It used the first sheet of its spreadsheet. Choose that one');
  return { range, sheet, start: positionOf(first) - 1, end: positionOf(last) };
}

/** Versions 1 and 2 of Google Sheets. */
export function workOnRange(node: NodeContext, connection: string): Stream {
  const { parameters, input } = node;
  parameters.choice('resource', ['sheet']);
  parameters.choice('keyRow', ['0']);
  parameters.choice('dataStartRow', ['1']);
  const operation = parameters.choice('operation', ['read', 'lookup', 'append', 'update', 'upsert']);
  const { range, sheet, start, end } = rangeOf(node);
  const place = (item: Item) => ({ spreadsheet: item.optional(parameters.raw('sheetId')), sheet });

  if (operation === 'read' || operation === 'lookup') {
    const onlyFirst = operation === 'lookup' && !parameters.flag('options.returnAllMatches');
    const whereOf = (item: Item) => [
      { column: item.optional(parameters.raw('lookupColumn')), value: item.text(parameters.raw('lookupValue')) },
    ];
    if (!onlyFirst)
      node.note(
        'converted',
        `It reads at most ${MOST_ROWS.toLocaleString('en')} rows, and says so in its log when there are more`,
      );
    const action: Action = {
      type: 'google-sheets/read-rows',
      connection,
      config: (item) => ({
        ...place(item),
        where: operation === 'lookup' ? whereOf(item) : undefined,
        limit: onlyFirst ? 1 : MOST_ROWS,
        readAs: readAsOf(parameters, 'options.valueRenderMode'),
      }),
      gives(output) {
        const rows = js`${output}.rows.map((row) => Object.fromEntries(${output}.columns.slice(${start}, ${end}).map((name) => [name, row[name]])))`;
        // Among several lookups, one that finds nothing keeps its place with an empty item.
        return {
          list:
            onlyFirst && input.list
              ? js`${output}.count === 0 && ${input.list.code}.length > 1 ? [{}] : ${rows}`
              : rows,
        };
      },
    };
    return perItem(node, action, operation === 'read' ? firstOnly(node) : input);
  }

  node.note('attention', `It fills every column that an item has a field for, also outside ${range}`);
  if (operation !== 'append') node.note('converted', 'It changes every row that matches, where n8n changed the first');
  const isParsed = parameters.choice('options.valueInputMode', ['RAW', 'USER_ENTERED']) === 'USER_ENTERED';
  const settings = (item: Item) => ({
    ...place(item),
    matchColumn: operation === 'append' ? undefined : parameters.text('key', 'id'),
    writeAs: isParsed ? 'parsed' : undefined,
    unknownColumns: 'ignore',
    ifMissing: operation === 'update' ? 'skip' : undefined,
  });
  return writeRows(node, { type: `google-sheets/${operation}-rows`, connection, settings });
}
