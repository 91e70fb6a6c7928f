function pairsOf(text: string): string[] {
  const padded = ` ${text.toLowerCase()} `;
  return Array.from({ length: padded.length - 1 }, (_, index) => padded.slice(index, index + 2));
}

/** A sentence that offers the name most like `wrong`, or nothing when none is close. */
export function didYouMean(wrong: string, names: Iterable<string>): string {
  const wanted = new Set(pairsOf(wrong));
  let best = { name: '', likeness: 0.45 };
  for (const name of names) {
    const pairs = pairsOf(name);
    const likeness = (2 * pairs.filter((pair) => wanted.has(pair)).length) / (pairs.length + wanted.size);
    if (likeness > best.likeness) best = { name, likeness };
  }
  return best.name && `Did you mean "${best.name}"?`;
}
