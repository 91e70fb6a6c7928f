import { resultSlot } from '../../items/slots.ts';
import { mapItems, type Stream, withSlots } from '../../items/stream.ts';
import type { NodeContext } from '../../steps/context.ts';
import { firstOnly } from '../../steps/control.ts';
import type { Item } from '../../steps/item.ts';
import { perItem, prepare } from '../../steps/per-item.ts';
import { failureModeOf } from '../../steps/policies.ts';
import type { Fields, Value } from '../../syntax/code.ts';

interface Writing {
  type: string;
  connection: string;
  settings(item: Item): Fields;
  /** Without it, an item is its own row. */
  makeRow?(item: Item): Value;
}

/** Writes a row for each item, and gives those rows as items. */
export function writeRows(node: NodeContext, { type, connection, settings, makeRow }: Writing): Stream {
  const input = makeRow
    ? prepare(node, 'row', { type: 'data/set', config: (item) => ({ value: makeRow(item) }) })
    : node.input;
  const row = (item: Item) => (makeRow ? item.result('row') : item.json);
  if (!input.list || failureModeOf(node.source) !== 'stop')
    return perItem(
      node,
      {
        type,
        connection,
        config: (item) => ({ ...settings(item), row: row(item) }),
        gives: (_, item) => ({ json: row(item) }),
      },
      input,
    );

  // As in n8n, all rows go in one request, to the sheet that the first item names.
  const rows = mapItems(input, () => row(node.item(input)));
  const written = perItem(
    node,
    { type, connection, config: (item) => ({ ...settings(item), rows }), gives: () => ({ json: {} }) },
    firstOnly(node, input),
  );
  const all = { ...written, shared: input.shared, list: { ...input.list, mayBeEmpty: false } };
  return withSlots(all, (slots) => ({ json: makeRow ? slots[resultSlot('row')] : slots.json, binary: undefined }));
}
