import { valueAt } from '../../../../workflow/json.ts';
import type { Parameters } from '../../source/parameters.ts';
import type { Item } from '../../steps/item.ts';
import type { Value } from '../../syntax/code.ts';

/** A locator holds a name, or an address with that name at a position in its path. */
function nameIn(parameters: Parameters, key: string, position: number, item?: Item): Value {
  const locator = parameters.raw(key);
  if (valueAt(locator, ['mode']) === 'url') return parameters.text(key).split('github.com/')[1]?.split('/')[position];
  return item ? item.optional(locator) : parameters.text(key) || undefined;
}

/** Without an item, as for a trigger, both have to be fixed. */
export const repositoryOf = (parameters: Parameters, item?: Item) => ({
  owner: nameIn(parameters, 'owner', 0, item),
  repo: nameIn(parameters, 'repository', 1, item),
});
