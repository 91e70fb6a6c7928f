import type { NodeType } from './node-type.ts';

type Searchable = Pick<NodeType, 'type' | 'label' | 'description' | 'category' | 'keywords'>;

/** What a word of the search is worth, by where it is found. */
const WEIGHTS = { label: 10, keywords: 8, category: 7, description: 2 };
/** How much of that a word earns that is only begun, or is mistyped. */
const SHARES = { whole: 1, start: 0.6, typo: 0.3 };
/** For a search that is the whole of a type, a label or a keyword. */
const BONUSES = { label: 30, keyword: 20, labelStart: 4 };
/** Among equals, built-in steps come first, then triggers, and then the services' steps. */
const FAMILY_BONUSES: Record<string, number> = { flow: 1, data: 1, http: 1, trigger: 0.5 };
const FILLERS = new Set(['a', 'an', 'the', 'to', 'in', 'into', 'of', 'on', 'my', 'from', 'with', 'and', 'by']);
const LEAST_LETTERS_FOR_TYPO = 5;
const MOST_WORDS = 12;

/** Lower-case words without accents or a plural's "s". */
function wordsOf(text: string): string[] {
  const plain = text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
  return (plain.match(/[\p{L}\p{N}]+/gu) ?? []).map((word) => word.replace(/(?<=..[^s])s$/, ''));
}

/** Whether one letter added, dropped, changed or swapped with the next turns one word into the other. */
function differsByOneLetter(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const sameFrom = (inA: number, inB: number) => a.slice(at + inA) === b.slice(at + inB);
  const isSwap = a[at] === b[at + 1] && a[at + 1] === b[at] && sameFrom(2, 2);
  return isSwap || sameFrom(1, 1) || sameFrom(1, 0) || sameFrom(0, 1);
}

function shareOf(wanted: string, words: string[], allowsTypos: boolean): number {
  if (words.includes(wanted)) return SHARES.whole;
  if (words.some((word) => word.startsWith(wanted))) return SHARES.start;
  const mayBeTypo = allowsTypos && wanted.length >= LEAST_LETTERS_FOR_TYPO;
  return mayBeTypo && words.some((word) => differsByOneLetter(wanted, word)) ? SHARES.typo : 0;
}

/** Zero unless the type has every word of the search. */
function scoreOf(type: Searchable, search: string[], allowsTypos: boolean): number {
  const keywords = (type.keywords ?? []).map(wordsOf);
  const label = wordsOf(type.label);
  const places: [weight: number, words: string[]][] = [
    [WEIGHTS.label, label],
    [WEIGHTS.keywords, keywords.flat()],
    [WEIGHTS.category, wordsOf(`${type.category} ${type.type}`)],
    // In a sentence, a word as short as "if" is only grammar.
    [WEIGHTS.description, wordsOf(type.description).filter((word) => word.length > 2)],
  ];
  const meant = search.filter((word) => !FILLERS.has(word));
  const scores = (meant.length > 0 ? meant : search).map((wanted) =>
    Math.max(...places.map(([weight, words]) => weight * shareOf(wanted, words, allowsTypos))),
  );
  if (scores.includes(0)) return 0;

  const phrase = search.join(' ');
  const bonuses = [
    label.join(' ') === phrase && BONUSES.label,
    keywords.some((keyword) => keyword.join(' ') === phrase) && BONUSES.keyword,
    label.join(' ').startsWith(phrase) && BONUSES.labelStart,
    FAMILY_BONUSES[type.type.split('/')[0] ?? ''] ?? 0,
  ];
  return [...scores, ...bonuses].reduce<number>((total, points) => total + Number(points), 0);
}

/** The node types that a search means, best first. A mistyped word is forgiven only when nothing has it as typed. */
export function searchNodeTypes<Type extends Searchable>(types: readonly Type[], search: string): Type[] {
  if (search.trim() === '') return [...types];
  const named = types.filter(({ type }) => type === search.trim().toLowerCase());
  const words = wordsOf(search).slice(0, MOST_WORDS);
  if (named.length > 0 || words.length === 0) return named;
  const find = (allowsTypos: boolean) =>
    types
      .map((type) => ({ type, score: scoreOf(type, words, allowsTypos) }))
      .filter(({ score }) => score > 0)
      .sort((a, b) => b.score - a.score)
      .map(({ type }) => type);
  const found = find(false);
  return found.length > 0 ? found : find(true);
}
