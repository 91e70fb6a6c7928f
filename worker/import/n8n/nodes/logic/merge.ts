import { mergeHistories, planJoin } from '../../items/joining.ts';
import { originsIn } from '../../items/slots.ts';
import { hasItems, listOf, packedItems, type Stream, whenLive } from '../../items/stream.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import { type NodeContext, through } from '../../steps/context.ts';
import { branchOn, join } from '../../steps/control.ts';
import { defineConverter } from '../../steps/converter.ts';
import { allOf, anyOf, js, stepValue, type Value } from '../../syntax/code.ts';
import { ALL_PAIRS_CODE, byFieldsCode, byPositionCode, combineCode, type FieldJoin } from './merge-code.ts';

const MODES = {
  append: 'append',
  chooseBranch: 'choose',
  passThrough: 'choose',
  wait: 'choose',
  combineByPosition: 'position',
  mergeByPosition: 'position',
  mergeByIndex: 'position',
  combineAll: 'all',
  multiplex: 'all',
  combineByFields: 'fields',
  mergeByFields: 'fields',
  mergeByKey: 'fields',
  keepKeyMatches: 'fields',
  removeKeyMatches: 'fields',
} as const;
type Mode = keyof typeof MODES;

function readMode({ parameters, version }: NodeContext): Mode {
  const mode = parameters.choice('mode', ['append', 'combine', ...(Object.keys(MODES) as Mode[])]);
  if (mode !== 'combine') return mode;
  if (version >= 3) return parameters.choice('combineBy', ['combineByFields', 'combineByPosition', 'combineAll']);
  return parameters.choice('combinationMode', ['mergeByFields', 'mergeByPosition', 'multiplex']);
}

function readFieldJoin({ parameters, version }: NodeContext, mode: Mode): FieldJoin {
  if (version < 2) {
    const fields: FieldJoin['fields'] = [[parameters.text('propertyName1'), parameters.text('propertyName2')]];
    const kept = mode === 'keepKeyMatches' ? 'keepMatches' : 'keepNonMatches';
    if (mode === 'mergeByKey') throw new Unconvertible('Version 1 of "Merge By Key" has no counterpart here');
    return { fields, mode: kept, from: 'input1', onlyFirstMatch: true, isFuzzy: true };
  }
  const pairs = parameters
    .rows('mergeByFields.values')
    .map((row): [string, string] => [row.text('field1'), row.text('field2')]);
  const same = parameters.names('fieldsToMatchString').map((name): [string, string] => [name, name]);
  const fields = version < 3 || parameters.flag('advanced') ? pairs : same;
  if (fields.length === 0 || fields.flat().includes('')) throw new Unconvertible('It names no field to match by');
  return {
    fields,
    mode: parameters.choice('joinMode', [
      'keepMatches',
      'keepNonMatches',
      'keepEverything',
      'enrichInput1',
      'enrichInput2',
    ]),
    from: parameters.choice('outputDataFrom', ['both', 'input1', 'input2']),
    onlyFirstMatch: parameters.choice('options.multipleMatches', ['all', 'first']) === 'first',
    isFuzzy: parameters.flag('options.fuzzyCompare'),
  };
}

/** The stream of a step that runs once every input has items. */
function whenAllArrive(node: NodeContext, inputs: Stream[], step?: { id: string; label: string }): Stream {
  const test = allOf(inputs.flatMap((input) => [input.live, hasItems(input)]));
  const origins = Object.assign({}, ...inputs.map(({ shared }) => originsIn(shared)));
  const both: Stream = { ...mergeHistories(inputs), exits: inputs.flatMap(({ exits }) => exits), shared: origins };
  if (step && !test) return both;
  return branchOn(node, both, test ?? true, step)[0];
}

function chooseBranch(node: NodeContext, inputs: Stream[], mode: Mode): Stream {
  const { parameters } = node;
  parameters.choice('chooseBranchMode', ['waitForAll', 'waitForBoth']);
  const output =
    mode === 'wait' ? 'empty' : parameters.choice('output', ['specifiedInput', 'input1', 'input2', 'empty']);
  const chosen = node.inputs[output === 'input2' ? 1 : parameters.number('useDataOfInput', 1) - 1];
  if (!chosen) throw new Unconvertible('Nothing is connected to the input that it passes on');
  const after = whenAllArrive(node, inputs);
  if (output === 'empty') return { ...after, shared: { ...after.shared, json: {} } };
  return {
    ...after,
    shared: { ...after.shared, ...chosen.shared },
    list: chosen.list && { ...chosen.list, mayBeEmpty: false },
  };
}

function combine(node: NodeContext, inputs: Stream[], mode: Mode): Stream {
  const { parameters, version } = node;
  const clashes = parameters.within('options.clashHandling.values');
  const prefersFirst =
    clashes.choice('resolveClash', ['preferLast', 'preferInput2', 'preferInput1']) === 'preferInput1';
  const isDeep = version >= 2 && clashes.choice('mergeMode', ['deepMerge', 'shallowMerge']) === 'deepMerge';
  const keepsUnpaired = parameters.flag('options.includeUnpaired');
  // Version 1 is a left join unless it says otherwise.
  const oldJoin = mode === 'mergeByIndex' ? parameters.choice('join', ['left', 'inner', 'outer']) : undefined;

  if (MODES[mode] !== 'fields' && !keepsUnpaired && !oldJoin && inputs.every(({ list }) => !list)) {
    const all = whenAllArrive(node, inputs, { id: node.idFor('ready'), label: 'All inputs there?' });
    const merged = (a: Value, b: Value) => (isDeep ? js`mergeDeep(${a}, ${b})` : js`{ ...${a}, ...${b} }`);
    const value = inputs
      .map(({ shared }) => shared.json)
      .reduce((a, b) => (prefersFirst ? merged(b, a) : merged(a, b)));
    const files = inputs.flatMap(({ shared }) => (shared.binary === undefined ? [] : [shared.binary]));
    const { id } = node.draw(all, { type: 'data/set', config: { value } });
    const binary = files.length > 1 ? js`Object.assign({}, ...${files})` : files[0];
    return { ...through(all, id), shared: { ...all.shared, json: stepValue(id), binary } };
  }

  const { shared, layout } = planJoin(inputs, node.wantedAfter);
  const isBare = layout.size === 1;
  const work = {
    position: () =>
      byPositionCode(keepsUnpaired || (oldJoin ?? 'inner') !== 'inner').replace(
        /;$/,
        oldJoin === 'left' ? '.slice(0, input.lists[0].length);' : ';',
      ),
    all: () => ALL_PAIRS_CODE,
    fields: () => byFieldsCode(readFieldJoin(node, mode), isBare),
  }[MODES[mode] as 'position' | 'all' | 'fields']();
  const code = work.includes('combine') ? `${combineCode(isBare, prefersFirst, isDeep)}\n${work}` : work;
  const lists = inputs.map((input) => whenLive(input, packedItems(input, layout)));
  const any: Stream = {
    ...mergeHistories(inputs),
    exits: inputs.flatMap(({ exits }) => exits),
    live: anyOf(inputs.map(({ live }) => live)),
    shared,
  };
  const { id } = node.draw(any, { type: 'data/code', config: { input: { lists }, code } });
  return { ...through(any, id), list: listOf(stepValue(id), layout, true) };
}

export default defineConverter({
  kinds: ['merge'],
  seesWholeList: (parameters) => parameters.raw('mode', 'append') !== 'append',
  convert(node) {
    const mode = readMode(node);
    const count = node.parameters.number('numberInputs', 2);
    const inputs = node.inputs.filter((input) => input !== undefined);
    if (mode === 'append') return join(node, inputs, {});
    if (inputs.length < count) throw new Unconvertible('Not all of its inputs are connected');
    return MODES[mode] === 'choose' ? chooseBranch(node, inputs, mode) : combine(node, inputs, mode);
  },
});
