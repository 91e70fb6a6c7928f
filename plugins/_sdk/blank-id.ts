import { ActionError } from './errors.ts';

const ID_NAME = /(^|[-_[])ids?(\]|\[\])?$|[a-z]I[Dd]s?$/;

/** Without its one id, a request to delete an item asks to delete them all. `query` still has the nulls that `url` left out. */
export function refuseDeleteOfBlankId(url: URL, query: Record<string, unknown> = {}): void {
  if ([...url.searchParams.values()].some((value) => value.trim() !== '')) return;
  const given = Object.keys(query).filter((name) => query[name] !== undefined);
  const blank = [...url.searchParams.keys(), ...given].find((name) => ID_NAME.test(name));
  if (blank) throw new ActionError(`"${blank}" in the query is null or empty, so this DELETE could remove everything`);
}
