import { BODY_PORT } from '../../../workflow/node-type.ts';
import { computedOutput, stepNamed } from '../source/outputs.ts';
import { parsedIfText, toExpression, toJsonValue } from '../text/json.ts';
import type { Piece } from '../text/references.ts';
import { loneReference } from '../text/templates.ts';
import { type Converter, type Step, Unconvertible } from './step.ts';

/** Whatever is not a list counted as an empty one. */
const listOrEmpty = (expression: string) => `{{ [${expression}].find(Array.isArray) ?? [] }}`;

function toList(pieces: Piece[], key: string): unknown {
  const alone = loneReference(pieces);
  if (alone) return listOrEmpty(parsedIfText(alone.expression));
  const list = toJsonValue(pieces);
  if (!Array.isArray(list)) throw new Unconvertible(`"${key}" is neither a reference nor a JSON list`);
  return list;
}

function itemsOf(step: Step): unknown {
  const pieces = step.pieces('items') ?? step.inherited('items');
  return pieces && toList(pieces, 'items');
}

function batchSizeOf(step: Step): number {
  const size = Number(step.text('batchSize') ?? 1);
  if (Number.isNaN(size)) throw new Unconvertible('The batch size is not a number');
  return Math.max(1, Math.floor(size));
}

export const loop: Converter = {
  convert(step) {
    const size = batchSizeOf(step);
    step.note(
      'converted',
      'Everything after the loop is its body. An empty list runs no pass, and a failed pass fails the run',
    );
    return { type: 'flow/loop', config: { items: itemsOf(step), batchSize: size > 1 ? size : undefined } };
  },

  output(step) {
    const size = batchSizeOf(step);
    const [item, index] = ['item', 'index'].map((key) => `${stepNamed(step.node.id)}?.${key}`);
    const items = toExpression(itemsOf(step) ?? []);
    return computedOutput({
      currentItem: size > 1 ? `${item}?.[0]` : `${item}`,
      currentIndex: size > 1 ? `(${index} * ${size})` : `${index}`,
      currentBatch: size > 1 ? `${item}` : `[${item}]`,
      currentBatchIndex: `${index}`,
      hasMore: `((${index} + 1) * ${size} < ${items}.length)`,
      totalItems: `${items}.length`,
      totalBatches: `Math.ceil(${items}.length / ${size})`,
      items,
      batchSize: String(size),
    });
  },

  port: ({ node }) => (node.disabled ? 'done' : BODY_PORT),
};

const MOST_INPUTS = 100;
const MODES = new Map([
  ['combineByPosition', 'position'],
  ['combineByFields', 'field'],
]);

/** A setting counts before the node that is wired to the input. An edge without a handle takes the next free one. */
function inputsOf(step: Step): unknown[] {
  const loose = step.incoming.filter(({ toHandle }) => !toHandle);
  const count = Math.max(2, Number(step.text('inputCount')) || 0, loose.length);
  if (count > MOST_INPUTS) throw new Unconvertible(`The merge has ${count} inputs; the limit is ${MOST_INPUTS}`);
  return Array.from({ length: count }, (_, index) => {
    const key = `input${index + 1}`;
    const pieces = step.pieces(key);
    if (pieces) return toList(pieces, key);
    const wired = step.incoming.filter(({ toHandle }) => toHandle === `input-${index}`);
    const lists = (wired.length > 0 ? wired : loose.splice(0, 1)).flatMap(({ from }) => step.read(from).list ?? []);
    if (lists.length > 0) return listOrEmpty(lists.join(', '));
    step.note('attention', `Input ${index + 1} gets no list, so it is empty`);
    return [];
  });
}

function joinOf(step: Step) {
  const field = step.text('matchField1') ?? 'id';
  const other = step.text('matchField2') ?? field;
  if (other !== field) step.note('attention', `The second match field, "${other}", was ignored. It is now used`);
  return { field, otherField: other === field ? undefined : other, join: step.text('joinType')?.replace('Outer', '') };
}

export const merge: Converter = {
  convert(step) {
    const mode = MODES.get(step.text('mode') ?? '') ?? 'append';
    const discards = step.text('unmatchedHandling') === 'discard' && mode === 'position';
    const config = { inputs: inputsOf(step), mode, unmatched: discards ? 'discard' : undefined };
    return { type: 'flow/merge', config: mode === 'field' ? { ...config, ...joinOf(step) } : config };
  },
  output({ node }) {
    const items = `${stepNamed(node.id)}?.items`;
    return computedOutput({ merged: items, totalItems: `${stepNamed(node.id)}?.count` }, items);
  },
};
