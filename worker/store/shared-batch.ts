// D1 takes one transaction at a time. So when runs end in quick succession, those of one isolate share a transaction:
// the first to come waits a moment, and then writes for all.

const GATHER_MS = 50;
const MOST_STATEMENTS = 100;
/** If the object that was to write is reset, its promise never settles. */
const PATIENCE_MS = 5000;

interface Gathering {
  statements: D1PreparedStatement[];
  written: Promise<unknown>;
}

let gathering: Gathering | undefined;
let latestStart = 0;

function close(ended: Gathering): void {
  if (gathering === ended) gathering = undefined;
}

async function join(shared: Gathering, statements: D1PreparedStatement[]): Promise<void> {
  if (shared.statements.push(...statements) >= MOST_STATEMENTS) close(shared);
  const { promise: overdue, reject } = Promise.withResolvers<never>();
  const timer = setTimeout(() => {
    close(shared);
    reject(new Error('A shared write did not end in time'));
  }, PATIENCE_MS);
  await Promise.race([shared.written, overdue]).finally(() => clearTimeout(timer));
}

/** Resolves once the statements are committed. It can fail for another caller's sake, so try again without it. */
export async function writeInSharedBatch(d1: D1Database, statements: D1PreparedStatement[]): Promise<unknown> {
  const sinceLatest = Date.now() - latestStart;
  if (gathering && sinceLatest <= GATHER_MS) return join(gathering, statements);
  latestStart = Date.now();
  gathering = undefined;
  if (sinceLatest > 2 * GATHER_MS) return d1.batch(statements);

  const opened: Gathering = {
    statements: [...statements],
    written: scheduler.wait(GATHER_MS).then(() => {
      close(opened);
      return d1.batch(opened.statements);
    }),
  };
  gathering = opened;
  return opened.written;
}
