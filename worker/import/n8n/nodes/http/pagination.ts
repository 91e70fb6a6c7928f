import { BODY_PORT } from '../../../../workflow/node-type.ts';
import { listOf, type Stream } from '../../items/stream.ts';
import type { Parameters } from '../../source/parameters.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import type { Item } from '../../steps/item.ts';
import { afterLoop, collected } from '../../steps/loop.ts';
import { failureModeOf } from '../../steps/policies.ts';
import { anyOf, type Fields, js, member, stepValue, typed, type Value } from '../../syntax/code.ts';
import { pairsOf } from './request-parts.ts';

const MOST_PAGES = 1000;

/** Changes to a request for one page. */
export interface Page {
  url?: Value;
  query: Value;
  headers: Value;
  body: Value;
}

const responseOf = (output: Value): Fields => ({
  body: member(output, 'body') ?? {},
  headers: member(output, 'headers'),
  statusCode: member(output, 'status'),
});

function pageOf(pagination: Parameters, item: Item): Page {
  const mode = pagination.choice('paginationMode', ['updateAParameterInEachRequest', 'responseContainsNextURL']);
  const rows = Map.groupBy(pagination.rows('parameters.parameters'), (row) =>
    row.choice('type', ['qs', 'headers', 'body']),
  );
  const part = (place: 'qs' | 'headers' | 'body') => pairsOf(rows.get(place) ?? [], item);
  const url = mode === 'responseContainsNextURL' ? item.value(pagination.raw('nextURL')) : undefined;
  return { url, query: part('qs'), headers: part('headers'), body: part('body') };
}

/**
 * n8n's pagination runs on expressions, so it becomes a repeat around the request.
 * `drawRequest` draws that request, and gives the items of its page.
 */
export function drawPages(
  node: NodeContext,
  input: Stream,
  drawRequest: (pass: Stream, page: (item: Item) => Page) => Stream,
): Stream {
  const pagination = node.parameters.within('options.pagination.pagination');
  if (failureModeOf(node.source) !== 'stop') throw new Unconvertible('It both reads pages and goes on after a failure');
  const repeat = node.draw(input, {
    id: node.idFor('pages'),
    label: `${node.source.name}: pages`,
    type: 'flow/repeat',
  });
  const pass = { ...input, exits: [{ from: repeat.id, port: BODY_PORT }], live: undefined };
  const index = typed('number', js`loop.index`);
  const page = drawRequest(pass, (item) =>
    pageOf(pagination, item.with({ $pageCount: index, $response: responseOf(js`loop.previous?.response`) })),
  );

  const response = stepValue(node.id);
  const after = node.item(pass).with({ $pageCount: index, $response: responseOf(response) });
  const endsWhenEmpty = pagination.choice('paginationCompleteWhen', ['responseIsEmpty', 'other']) === 'responseIsEmpty';
  const isEmpty = js`${response}.body === null || ${response}.body.length === 0`;
  const isComplete = endsWhenEmpty ? isEmpty : js`Boolean(${after.value(pagination.raw('completeExpression'))})`;
  const most = pagination.flag('limitPagesFetched') ? after.value(pagination.raw('maxRequests', 100)) : undefined;
  const hasNoNext = pagination.has('nextURL') ? [js`!${after.value(pagination.raw('nextURL'))}`] : [];
  const until = anyOf([isComplete, ...hasNoNext, ...(most === undefined ? [] : [js`loop.index + 1 >= ${most}`])]);

  const { list, layout, shared } = collected([page], input, node.wantedAfter);
  const delay = pagination.number('requestInterval', 0);
  const collect = { response, items: endsWhenEmpty ? js`${isEmpty} ? [] : ${list}` : list };
  node.conversion.drawing.configure(repeat, {
    until,
    max: MOST_PAGES,
    delay: delay > 0 ? `${delay}ms` : undefined,
    collect,
  });
  const items = js`${stepValue(repeat.id)}.results.flatMap((page) => page.items)`;
  return { ...afterLoop(input, repeat.id), shared, list: listOf(items, layout, true) };
}
