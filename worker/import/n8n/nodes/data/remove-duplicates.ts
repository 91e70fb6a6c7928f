import type { Stream } from '../../items/stream.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import { rearrange } from '../../steps/whole-list.ts';
import { js, variable, withoutFields } from '../../syntax/code.ts';
import { fieldNames, fieldReader } from './field-names.ts';

const IDENTITY = `const inOrder = (_, value) =>
  value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;`;

export function removeDuplicates(node: NodeContext): Stream {
  const { parameters } = node;
  const read = fieldReader(parameters);
  const compare = parameters.choice('compare', ['allFields', 'selectedFields', 'allFieldsExcept']);
  const [selected, excluded] = [fieldNames(parameters, 'fieldsToCompare'), fieldNames(parameters, 'fieldsToExclude')];
  if (compare === 'selectedFields' && selected.length === 0) throw new Unconvertible('It names no field to compare');
  if (parameters.flag('options.removeOtherFields'))
    throw new Unconvertible('It also removes the fields that it does not compare');
  return rearrange(node, (jsonOf) => {
    const json = jsonOf(variable('item'));
    const compared =
      compare === 'selectedFields' ? selected.map((name) => read(json, name)) : withoutFields(json, excluded);
    const groups = js`Map.groupBy(input, (item) => JSON.stringify(${compared}, inOrder))`;
    return `${IDENTITY}\nconst groups = ${groups.text};\nreturn [...groups.values()].map(([first]) => first);`;
  });
}

export default defineConverter({
  kinds: ['removeDuplicates'],
  seesWholeList: true,
  convert(node) {
    node.parameters.choice('operation', ['removeDuplicateInputItems']);
    return removeDuplicates(node);
  },
});
