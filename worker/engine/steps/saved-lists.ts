import type { SavedLists } from '../../../plugins/_sdk/index.ts';
import { toLimitedJson, type Values } from '../journal/values.ts';
import type { StoredValue } from '../planner/state.ts';
import type { Masker } from './masker.ts';

/** Each part of a list names the part before it, so the handle stays small however long the list grows. */
interface Part {
  items: unknown[];
  before?: StoredValue;
}

/** Keeps an action's lists among the run's values, so that masking and a codec cover them. */
export function savedListsIn(values: Values, masker: Masker): SavedLists {
  return {
    async append(list, items) {
      if (items.length === 0) return list;
      return values.put(toLimitedJson({ items: masker.value(items), before: list }, 'A saved list'));
    },
    async read(list) {
      const parts: unknown[][] = [];
      for (let stored = list as StoredValue | undefined; stored; ) {
        const { items, before } = (await values.read(stored)) as Part;
        parts.push(items);
        stored = before;
      }
      return parts.reverse().flat();
    },
  };
}
