/** A matcher for users' regular expressions, with a fresh budget. Its parser loads on first use. */
export const loadPatternMatcher = async () => new (await import('./match.ts')).PatternMatcher();
