import { Unconvertible } from '../../source/unconvertible.ts';
import { defineConverter } from '../../steps/converter.ts';
import { mapEach } from '../../steps/per-item.ts';
import { withFields, withoutFields } from '../../syntax/code.ts';

export default defineConverter({
  kinds: ['renameKeys'],
  convert(node) {
    const renames = node.parameters
      .rows('keys.key')
      .map((row) => [row.text('currentKey'), row.text('newKey')] as const);
    if (renames.flat().some((name) => name.includes('.')))
      throw new Unconvertible('It renames fields inside other fields');
    const given = renames.filter(([from, to]) => from && to && from !== to);
    return mapEach(node, (item) => ({
      json: withFields(
        withoutFields(
          item.json,
          given.map(([from]) => from),
        ),
        Object.fromEntries(given.map(([from, to]) => [to, item.field(from)])),
      ),
      binary: item.slots.binary,
    }));
  },
});
