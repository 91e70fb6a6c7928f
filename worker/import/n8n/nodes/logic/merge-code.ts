import { member, memberAt, present, print, variable } from '../../syntax/code.ts';

// The code of the steps that combine lists as n8n's Merge does. `input.lists` holds the items of each input.

export type JoinMode = 'keepMatches' | 'keepNonMatches' | 'keepEverything' | 'enrichInput1' | 'enrichInput2';

export interface FieldJoin {
  fields: [first: string, second: string][];
  mode: JoinMode;
  from: 'both' | 'input1' | 'input2';
  onlyFirstMatch: boolean;
  isFuzzy: boolean;
}

/** With more than JSON in them, items are records, whose other parts go on too. */
export function combineCode(isBare: boolean, prefersFirst: boolean, isDeep: boolean): string {
  const [a, b] = isBare ? ['a', 'b'] : ['a.json', 'b.json'];
  const [loser, winner] = prefersFirst ? [b, a] : [a, b];
  const merged = isDeep ? `mergeDeep(${loser}, ${winner})` : `{ ...${loser}, ...${winner} }`;
  const item = isBare ? merged : `{ ...b, ...a, json: ${merged}, binary: { ...a.binary, ...b.binary } }`;
  return `const combine = (a, b) => (${item});`;
}

export const byPositionCode = (
  keepsUnpaired: boolean,
) => `const length = Math.${keepsUnpaired ? 'max' : 'min'}(...input.lists.map((list) => list.length));
return Array.from({ length }, (_, index) => input.lists.flatMap((list) => list.slice(index, index + 1)).reduce(combine));`;

export const ALL_PAIRS_CODE = `const [first, second] = input.lists;
return first.flatMap((a) => second.map((b) => combine(a, b)));`;

function resultCode({ mode, from }: FieldJoin, isBare: boolean): string {
  const marked = (list: string, source: string) =>
    `...${list}.map((item) => (${isBare ? `{ ...item, _source: '${source}' }` : `{ ...item, json: { ...item.json, _source: '${source}' } }`}))`;
  const combined = 'first.flatMap((a) => matchesOf(a).map((b) => combine(a, b)))';
  switch (mode) {
    case 'keepMatches':
      return { both: combined, input1: 'first.filter((a) => matchesOf(a).length > 0)', input2: '[...matched]' }[from];
    case 'keepNonMatches':
      return {
        both: `[${marked('onlyFirst', 'input1')}, ${marked('onlySecond', 'input2')}]`,
        input1: 'onlyFirst',
        input2: 'onlySecond',
      }[from];
    case 'keepEverything':
      return `[...${combined}, ...onlyFirst, ...onlySecond]`;
    default:
      return `[...${combined}, ...${mode === 'enrichInput1' ? 'onlyFirst' : 'onlySecond'}]`;
  }
}

export function byFieldsCode(join: FieldJoin, isBare: boolean): string {
  const valuesOf = (side: 0 | 1, name: string) => {
    const json = isBare ? variable(name) : present(member(variable(name), 'json'));
    return print(join.fields.map((pair) => memberAt(json, pair[side])));
  };
  const result = resultCode(join, isBare);
  const lines = [
    'const [first, second] = input.lists;',
    `const keyOf = (values) => (values.includes(undefined) ? undefined : JSON.stringify(${join.isFuzzy ? 'values.map(String)' : 'values'}));`,
    `const byKey = Map.groupBy(second, (b) => keyOf(${valuesOf(1, 'b')}));`,
    'byKey.delete(undefined);',
    `const matchesOf = (a) => byKey.get(keyOf(${valuesOf(0, 'a')}))${join.onlyFirstMatch ? '?.slice(0, 1)' : ''} ?? [];`,
    /matched|onlySecond/.test(result) && 'const matched = new Set(first.flatMap(matchesOf));',
    result.includes('onlyFirst') && 'const onlyFirst = first.filter((a) => matchesOf(a).length === 0);',
    result.includes('onlySecond') && 'const onlySecond = second.filter((b) => !matched.has(b));',
    `return ${result};`,
  ];
  return lines.filter(Boolean).join('\n');
}
