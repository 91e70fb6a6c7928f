import { textOf } from '../../expressions/template.ts';
import { millisecondsOf } from '../../expressions/times.ts';
import type { Parameters } from '../../source/parameters.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { Item } from '../../steps/item.ts';
import type { Made } from '../../steps/per-item.ts';
import { type Code, js, lacking, member, type Value } from '../../syntax/code.ts';

const textOfAddresses = (list: Value) =>
  js`${list}.map(({ name, address }) => (name ? name + " <" + address + ">" : address)).join(", ")`;

/** An email as n8n gives it: a summary, or with "Simplify" off the whole of it. */
export function emailItem(parameters: Parameters, email: Code): Made {
  const part = (name: string) => js`${member(email, name)}`;
  const common = { id: part('id'), threadId: part('threadId'), labelIds: part('labels') };
  if (parameters.flag('simple', true)) {
    const json = {
      ...common,
      snippet: js`${part('text')}.replace(/\\s+/g, " ").trim().slice(0, 200)`,
      labels: js`${part('labels')}.map((id) => ({ id, name: id }))`,
      internalDate: js`String(Date.parse(${part('receivedAt')}))`,
      From: textOfAddresses([part('from')]),
      To: textOfAddresses(part('to')),
      Subject: part('subject'),
      ...lacking('payload', 'sizeEstimate', 'historyId'),
    };
    return { json };
  }
  const addresses = (list: Value) => ({ value: list, text: textOfAddresses(list) });
  const [from, to] = [addresses([part('from')]), addresses(part('to'))];
  const headers = {
    from: js`"From: " + ${from.text}`,
    to: js`"To: " + ${to.text}`,
    subject: js`"Subject: " + ${part('subject')}`,
    ...lacking('date', 'message-id', 'reply-to', 'return-path'),
  };
  const json = {
    ...common,
    subject: part('subject'),
    date: part('receivedAt'),
    text: part('text'),
    html: part('html'),
    from,
    to,
    cc: addresses(part('cc')),
    headers,
    ...lacking('textAsHtml', 'messageId'),
  };
  const prefix = parameters.text('options.dataPropertyAttachmentsPrefixName', 'attachment_');
  return {
    json,
    binary: downloads(parameters) && js`Object.fromEntries(${part('files')}.map((file, at) => [${prefix} + at, file]))`,
  };
}

export const downloads = (parameters: Parameters) => parameters.flag('options.downloadAttachments') || undefined;

/** n8n's filters, in the words of Gmail's search box. */
export function searchOf(filters: Parameters, item: Item, status: 'both' | 'unread'): Value {
  const seconds = (name: string) =>
    js`Math.floor(${millisecondsOf({ value: item.value(filters.raw(name)), zone: item.zone() })} / 1000)`;
  const read = filters.choice('readStatus', [status, 'both', 'unread', 'read']);
  const terms: Value[][] = [
    [item.text(filters.raw('q'))],
    filters.has('sender') ? ['from:', item.text(filters.raw('sender'))] : [],
    read === 'both' ? [] : [`is:${read}`],
    filters.has('receivedAfter') ? ['after:', seconds('receivedAfter')] : [],
    filters.has('receivedBefore') ? ['before:', seconds('receivedBefore')] : [],
    filters.flag('includeSpamTrash') ? ['in:anywhere'] : [],
  ];
  const given = terms.filter(([first]) => first !== undefined && first !== '');
  return textOf(given.flatMap((term, index) => (index > 0 ? [' ', ...term] : term))) || undefined;
}

export function labelOf(filters: Parameters): string | undefined {
  const [label, other] = [filters.fixed('labelIds', [])].flat();
  if (other) throw new Unconvertible('It asks for several labels at once');
  return label ? String(label) : undefined;
}
