import { only, originsIn, type Slots } from '../../items/slots.ts';
import { mapItems, slotsAt, slotsOfItem, whenLive } from '../../items/stream.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import { firstOnly, stored, withItems } from '../../steps/control.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { type Made, type MadeList, perItem } from '../../steps/per-item.ts';
import { failureModeOf } from '../../steps/policies.ts';
import { type Code, type Fields, js, member, type Value } from '../../syntax/code.ts';
import { type AdapterOptions, withAdapter } from './adapter.ts';
import { analyseCode, type CodeFacts } from './analysis.ts';

const packed = ({ json, binary }: Slots, withFiles: boolean): Value => (withFiles ? { json, binary } : json);

/** What the code reads besides its own items. */
function contextOf({ names, nodes, usesFiles }: CodeFacts, code: string, item: Item, withFiles: boolean): Fields {
  const read = [...nodes].map(([name, ways]) => {
    const output = ways.has('all') ? item.output(name, usesFiles) : undefined;
    const origin = ways.has('item') && {
      json: item.origin(name, 'json'),
      binary: usesFiles ? item.origin(name, 'binary') : undefined,
    };
    const all =
      output &&
      whenLive(
        output,
        mapItems(output, (slots) => packed(slots, withFiles)),
        null,
      );
    return [name, { all, item: origin ? packed(origin, withFiles) : undefined }];
  });
  const variables = (root: string) => {
    const keys = [...code.matchAll(/(\$vars|\$env)\??\.(\w+)/g)].flatMap(([, name, key = '']) =>
      name === root ? key : [],
    );
    return Object.fromEntries(keys.map((key) => [key, item.value(`={{ ${root}[${JSON.stringify(key)}] }}`)]));
  };
  const known: Fields = {
    $runIndex: item.runIndex,
    $workflow: { id: js`run.workflow`, name: item.workflowName, active: true },
    $execution: { id: js`run.id`, mode: 'production' },
    $vars: variables('$vars'),
    $env: variables('$env'),
  };
  return {
    nodes: read.length > 0 ? Object.fromEntries(read) : undefined,
    ...Object.fromEntries(Object.entries(known).filter(([name]) => names.has(name))),
  };
}

function madeFrom(output: Code, { withFiles, withLineage, givesOne }: AdapterOptions): Made | MadeList {
  const itemOf = (result: Code): Made =>
    withFiles || withLineage
      ? { json: member(result, 'json'), binary: withFiles ? member(result, 'binary') : undefined }
      : { json: result };
  return givesOne ? itemOf(output) : { list: output, each: itemOf };
}

function readSource({ parameters, source: { kind } }: NodeContext): { code: string; isPerItem: boolean } {
  if (kind === 'aiTransform') {
    // A model wrote its code from these, in the editor.
    parameters.ignore('instructions', 'codeGeneratedForPrompt');
  } else if (kind !== 'code')
    return { code: String(parameters.raw('functionCode', 'return items;')), isPerItem: kind === 'functionItem' };
  if (parameters.text('language', 'javaScript') !== 'javaScript')
    throw new Unconvertible('Its code is Python, and only JavaScript runs here');
  if (!parameters.has('jsCode')) throw new Unconvertible('It has no code');
  const isPerItem = parameters.choice('mode', ['runOnceForAllItems', 'runOnceForEachItem']) === 'runOnceForEachItem';
  return { code: String(parameters.raw('jsCode')), isPerItem };
}

export default defineConverter({
  kinds: ['code', 'aiTransform', 'function', 'functionItem'],
  seesWholeList: (parameters) => parameters.raw('mode') !== 'runOnceForEachItem',
  convert(node) {
    const { code, isPerItem } = readSource(node);
    const facts = analyseCode(code);
    if (facts.usesFiles) node.item().binary();
    const slots = slotsAt(node.input);
    // Files also pass through code that never names them, when it returns the items that it was given.
    const withFiles = facts.usesFiles || (slots.binary !== undefined && node.wantedAfter('binary') && !facts.givesOne);
    const givesOne = isPerItem ? !facts.maySkip : facts.givesOne;
    const traced = only(originsIn(slotsAt({ ...node.input, shared: {} })), node.wantedAfter);
    const withLineage = !isPerItem && !givesOne && Object.keys(traced).length > 0;
    const zone = ['DateTime', '$now', '$today'].some((name) => facts.names.has(name))
      ? node.conversion.zone()
      : undefined;
    if (zone)
      node.note(
        'attention',
        'Its code uses Luxon, of which only the common methods are here. Test it, since any other fails the step',
      );
    const options = { isPerItem, isBare: node.source.kind === 'functionItem', withFiles, withLineage, givesOne, zone };

    const all = isPerItem ? node.input : withLineage ? stored(node, withItems(node)) : withItems(node);
    const stream = perItem(
      node,
      {
        type: 'data/code',
        config(item) {
          const own = isPerItem
            ? {
                item: packed(item.slots, withFiles),
                index: facts.names.has('$itemIndex') || facts.names.has('$node') ? item.index : undefined,
              }
            : { items: mapItems(all, (each) => packed(each, withFiles)) };
          return {
            input: { ...own, ...contextOf(facts, code, item, withFiles) },
            code: withAdapter(code, facts, options),
          };
        },
        gives: (output) => madeFrom(output, options),
        pin: (items) => (withFiles || withLineage ? undefined : givesOne ? items[0] : items),
      },
      isPerItem ? all : firstOnly(node, all),
    );
    if (!withLineage || !stream.list) return stream;

    const { list } = stream;
    const at = (result: Code, index: Code) => {
      const origins = slotsOfItem(all, js`${result}.from`);
      return { ...only(origins, (slot) => slot in traced), ...list.at(result, index) };
    };
    if (failureModeOf(node.source) === 'replace')
      throw new Unconvertible('It goes on after a failure, and later nodes trace their items through it');
    return { ...stream, shared: only(stream.shared, (slot) => !(slot in traced)), list: { ...list, at } };
  },
});
