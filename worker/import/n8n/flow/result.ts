import { jsonItems, type Stream, whenLive } from '../items/stream.ts';
import type { SourceNode } from '../source/workflow.ts';
import { isFields, js, type Value } from '../syntax/code.ts';

/** The items of the last node that ran and gave any. */
function lastItems(ends: Stream[]): Value {
  const isCertain = ({ live, list }: Stream) => !live && !list?.mayBeEmpty;
  const candidates = ends.slice(Math.max(0, ends.findLastIndex(isCertain))).filter(({ exits }) => exits.length > 0);
  const lists = candidates.reverse().map((stream) => whenLive(stream, jsonItems(stream)));
  return lists.length === 1 ? lists[0] : js`${lists}.find((items) => items.length > 0) ?? []`;
}

/** What a chat shows. An agent's own text stays a plain path, so that the page can show it while it is written. */
function replyOf(items: Value): Value {
  const [only] = Array.isArray(items) ? items : [];
  if (isFields(only) && only.output !== undefined) return only.output;
  return js`${items}.map((last) => last.output ?? last.text ?? last)[0] ?? null`;
}

/** The run's result, where someone waits for it: a calling workflow, a chat, or a webhook's sender. */
export function resultOf(nodes: SourceNode[], ends: Stream[]): Value {
  const enabled = nodes.filter(({ disabled }) => !disabled);
  const answering = enabled.find(
    ({ kind, parameters }) => kind === 'webhook' && parameters.responseMode === 'lastNode',
  );
  const isCalled = enabled.some(({ kind }) => kind === 'executeWorkflowTrigger' || kind === 'start');
  if (!answering && !isCalled && enabled.some(({ kind }) => kind === 'lc.chatTrigger')) return replyOf(lastItems(ends));
  if (!answering) return isCalled ? lastItems(ends) : undefined;
  const { responseData } = answering.parameters;
  if (responseData === 'noData') return null;
  const items = lastItems(ends);
  if (responseData === 'allEntries') return items;
  return Array.isArray(items) ? items[0] : js`${items}[0]`;
}
