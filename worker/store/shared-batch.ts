// D1 takes one transaction at a time. So when runs end in quick succession, those of one isolate share a transaction:
// the first to come waits a moment, and then writes for all.

const GATHER_MS = 50;
const MOST_STATEMENTS = 100;
const POLL_MS = 20;
/** If the object that was to write is reset, no outcome ever comes. */
const PATIENCE_MS = 5000;

interface Gathering {
  statements: D1PreparedStatement[];
  outcome?: 'written' | { error: unknown };
}

let gathering: Gathering | undefined;
let latestStart = 0;

function close(ended: Gathering): void {
  if (gathering === ended) gathering = undefined;
}

/** It polls, since code that awaits another object's promise can be resumed as that object, and lose its own storage. */
async function join(shared: Gathering, statements: D1PreparedStatement[], dueInMs: number): Promise<void> {
  if (shared.statements.push(...statements) >= MOST_STATEMENTS) close(shared);
  await scheduler.wait(dueInMs + POLL_MS);
  for (let waited = 0; !shared.outcome && waited < PATIENCE_MS; waited += POLL_MS) await scheduler.wait(POLL_MS);
  if (shared.outcome === 'written') return;
  close(shared);
  throw shared.outcome?.error ?? new Error('A shared write did not end in time');
}

async function writeForAll(d1: D1Database, shared: Gathering): Promise<void> {
  await scheduler.wait(GATHER_MS);
  close(shared);
  try {
    await d1.batch(shared.statements);
    shared.outcome = 'written';
  } catch (error) {
    shared.outcome = { error };
    throw error;
  }
}

/** Resolves once the statements are committed. It can fail for another caller's sake, so try again without it. */
export async function writeInSharedBatch(d1: D1Database, statements: D1PreparedStatement[]): Promise<unknown> {
  const sinceLatest = Date.now() - latestStart;
  if (gathering && sinceLatest <= GATHER_MS) return join(gathering, statements, GATHER_MS - Math.max(sinceLatest, 0));
  latestStart = Date.now();
  gathering = undefined;
  if (sinceLatest > 2 * GATHER_MS) return d1.batch(statements);

  gathering = { statements: [...statements] };
  return writeForAll(d1, gathering);
}
