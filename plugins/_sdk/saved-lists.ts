/** Lists that are too large for a step's progress. A list is known by a handle, which is saved as part of the progress. */
export interface SavedLists {
  /** Gives the handle of a new list: `list`, which is undefined at first, and then these items. */
  append(list: unknown, items: readonly unknown[]): Promise<unknown>;
  read(list: unknown): Promise<unknown[]>;
}

const itemsOf = (list: unknown): unknown[] => (Array.isArray(list) ? list : []);

/** For a host whose progress has no limit of its own. The handle is the list itself. */
export const listsInProgress: SavedLists = {
  append: async (list, items) => itemsOf(list).concat(items),
  read: async (list) => itemsOf(list),
};
