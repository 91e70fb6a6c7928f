import { Command } from 'cmdk';
import { Search } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';

/**
 * The items that hold every word, best first: by the start of the name, then the name, then the other texts.
 * Fuzzy matching would find nearly anything in descriptions.
 */
export function ranked<Item>(items: Item[], search: string, textsOf: (item: Item) => string[]): Item[] {
  const phrase = search.trim().toLowerCase();
  const holdsAll = (text: string) => phrase.split(/\s+/).every((word) => text.includes(word));
  function rank(item: Item): number {
    const texts = textsOf(item).map((text) => text.toLowerCase());
    const [name = '', kind = ''] = texts;
    const tests = [name === phrase, name.startsWith(phrase), holdsAll(`${name} ${kind}`), holdsAll(texts.join(' '))];
    return tests.indexOf(true);
  }
  return items
    .map((item) => ({ item, rank: rank(item) }))
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}

export function SearchInput(props: ComponentProps<typeof Command.Input>) {
  return (
    <div className="flex h-12 items-center gap-2.5 border-b pr-12 pl-4">
      <Search aria-hidden className="size-4 shrink-0 text-muted" />
      <Command.Input className="h-full min-w-0 flex-1 text-base outline-none placeholder:text-muted" {...props} />
    </div>
  );
}

export const SearchGroup = ({ heading, children }: { heading: string; children: ReactNode }) => (
  <Command.Group heading={<span className="block px-2 pt-2 pb-1 text-xs font-medium text-muted">{heading}</span>}>
    {children}
  </Command.Group>
);

export const SEARCH_ITEM = 'flex cursor-pointer items-center gap-2.5 rounded-lg px-2 py-1.5 aria-selected:bg-subtle';
