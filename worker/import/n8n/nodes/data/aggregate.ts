import type { Stream } from '../../items/stream.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import { summarise } from '../../steps/whole-list.ts';
import { js, keysOf, member, type Value, variable, withoutFields, withValueAt } from '../../syntax/code.ts';
import { fieldNames, fieldReader } from './field-names.ts';

function gatherFields({ parameters }: NodeContext, items: Value): Value {
  const read = fieldReader(parameters);
  const [joinsLists, keepsMissing] = [parameters.flag('options.mergeLists'), parameters.flag('options.keepMissing')];
  let json: Value = {};
  for (const row of parameters.rows('fieldsToAggregate.fieldToAggregate')) {
    const name = row.text('fieldToAggregate');
    const renamed = row.text('outputFieldName');
    if (!name) throw new Unconvertible('It names no field to gather');
    let values = js`${items}.map((entry) => ${read(variable('entry'), name)})`;
    if (joinsLists) values = js`${values}.flat()`;
    if (!keepsMissing) values = js`${values}.filter((value) => value !== undefined && value !== null)`;
    json = withValueAt(
      json,
      row.flag('renameField') && renamed ? keysOf(renamed) : [name.split('.').at(-1) ?? name],
      values,
    );
  }
  return json;
}

function gatherItems({ parameters }: NodeContext, items: Value): Value {
  const entry = variable('entry');
  const include = parameters.choice('include', ['allFields', 'specifiedFields', 'allFieldsExcept']);
  const [selected, excluded] = [fieldNames(parameters, 'fieldsToInclude'), fieldNames(parameters, 'fieldsToExclude')];
  const kept =
    include === 'specifiedFields'
      ? Object.fromEntries(selected.map((name) => [name, member(entry, name)]))
      : withoutFields(entry, excluded);
  return {
    [parameters.text('destinationFieldName', 'data')]:
      include === 'allFields' ? items : js`${items}.map((entry) => ${kept})`,
  };
}

export function aggregate(node: NodeContext, isWhole: boolean): Stream {
  if (node.parameters.flag('options.includeBinaries')) throw new Unconvertible("It gathers the items' files");
  return summarise(node, {
    type: 'data/set',
    config: (items) => ({ value: isWhole ? gatherItems(node, items) : gatherFields(node, items) }),
    gives: (json) => ({ json }),
    pin: ([first]) => first,
  });
}

export const takesWholeItems = ({ parameters }: NodeContext) =>
  parameters.choice('aggregate', ['aggregateIndividualFields', 'aggregateAllItemData']) === 'aggregateAllItemData';

export default defineConverter({
  kinds: ['aggregate'],
  seesWholeList: true,
  convert: (node) => aggregate(node, takesWholeItems(node)),
});
