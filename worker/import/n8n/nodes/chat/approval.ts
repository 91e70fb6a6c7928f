import { originsIn } from '../../items/slots.ts';
import type { Stream } from '../../items/stream.ts';
import type { Parameters } from '../../source/parameters.ts';
import { type NodeContext, through } from '../../steps/context.ts';
import { firstOnly } from '../../steps/control.ts';
import type { Item } from '../../steps/item.ts';
import { retryOf } from '../../steps/policies.ts';
import { type Code, type Fields, js, member, stepValue, typed, variable } from '../../syntax/code.ts';

type Send = (item: Item, message: string | Code, link: Code) => { type: string; connection: string; config: Fields };

const UNITS = { hours: 'h', minutes: 'm', days: 'd' };

function timeoutOf(parameters: Parameters): string | undefined {
  if (!parameters.has('options.limitWaitTime.values')) return undefined;
  const limit = parameters.within('options.limitWaitTime.values');
  limit.choice('limitType', ['afterTimeInterval']);
  return `${limit.number('resumeAmount', 1)}${UNITS[limit.choice('resumeUnit', ['hours', 'minutes', 'days'])]}`;
}

/** "Send and wait": a message with the link of an approval, and then that approval. It asks once, about the first item. */
export function askForApproval(node: NodeContext, send: Send): Stream {
  const { parameters } = node;
  parameters.choice('responseType', ['approval']);
  parameters.ignore('approvalOptions', 'options.appendAttribution');
  node.note('attention', 'Its message now links to a page with Approve and Reject, in place of its own buttons');
  const input = firstOnly(node);
  const item = node.item(input);
  const message = item.text(parameters.raw('message'));
  const link = typed('string', js`${member(variable('run.links'), node.id)}`);
  const asked = node.draw(input, {
    id: node.idFor('message'),
    label: `${node.source.name}: message`,
    retry: retryOf(node.source),
    ...send(item, message, link),
  });
  const { id } = node.draw(through(input, asked.id), {
    type: 'flow/approval',
    config: { message, timeout: timeoutOf(parameters) },
  });
  const approved = js`${stepValue(id)}?.approved`;
  return {
    ...through(input, id),
    exits: ['approved', 'rejected', 'timeout'].map((port) => ({ from: id, port })),
    shared: { ...originsIn(input.shared), json: { data: { approved } } },
  };
}
