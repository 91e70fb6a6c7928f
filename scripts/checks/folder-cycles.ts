import type { Import } from './imports.ts';

/** For each folder, the folders whose values it imports, with one import that shows it. */
type FolderGraph = Map<string, Map<string, Import>>;

/**
 * The two folders that an import leads between, at the depth where the paths part. So `a/b/c/x.ts` importing
 * `a/d/y.ts` leads from `a/b/` to `a/d/`. The files that lie directly in `a/` count as one more folder, `a/*`.
 */
function foldersOf(file: string, target: string): [from: string, to: string] {
  const from = file.split('/').slice(0, -1);
  const to = target.split('/').slice(0, -1);
  let depth = 0;
  while (depth < from.length && from[depth] === to[depth]) depth++;
  const nameOf = (folders: string[]) => `${folders.slice(0, depth + 1).join('/')}/${folders.length > depth ? '' : '*'}`;
  return [nameOf(from), nameOf(to)];
}

function graphOf(imports: Import[]): FolderGraph {
  const graph: FolderGraph = new Map();
  for (const entry of imports) {
    if (!entry.target || entry.isTypeOnly) continue;
    const [from, to] = foldersOf(entry.file, entry.target);
    if (from !== to) graph.set(from, (graph.get(from) ?? new Map()).set(to, entry));
  }
  return graph;
}

/** Describes each cycle of folders that import each other's values, with an import for each of its legs. */
export function findFolderCycles(imports: Import[]): string[] {
  const graph = graphOf(imports);
  const finished = new Set<string>();
  const cycles: string[] = [];

  function visit(folder: string, trail: { folder: string; via: Import }[]): void {
    const start = trail.findIndex((leg) => leg.folder === folder);
    if (start >= 0) {
      const legs = trail.slice(start);
      const folders = [...legs.map((leg) => leg.folder), folder].join(' -> ');
      const evidence = legs.map(({ via }) => `  ${via.file} imports ${via.specifier}`);
      cycles.push([`Folders import each other: ${folders}`, ...evidence].join('\n'));
      return;
    }
    if (finished.has(folder)) return;
    for (const [next, via] of graph.get(folder) ?? []) visit(next, [...trail, { folder, via }]);
    finished.add(folder);
  }

  for (const folder of graph.keys()) visit(folder, []);
  return cycles;
}
