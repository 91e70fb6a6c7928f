import { derivedId } from '../../store/ids.ts';
import { HEADER_KEY } from '../journal/header.ts';
import { Journal } from '../journal/journal.ts';
import { MemoryStorage } from '../journal/memory-storage.ts';
import { PagedStorage } from '../journal/paged-storage.ts';
import { STEP_PREFIX } from '../journal/storage.ts';
import { Values } from '../journal/values.ts';
import { viewRun } from '../journal/views.ts';
import { keyOf } from '../planner/state.ts';
import { Runner } from '../runner/runner.ts';
import { seeded } from './random-workflow.ts';

const RUN_ID = 'simulated';
export const idempotencyKeyOf = (stepKey) => derivedId(RUN_ID, stepKey);

/** The steps that a snapshot's rows hold. */
export const storedSteps = (entries) =>
  Array.from(new PagedStorage(new MemoryStorage(entries)).list({ prefix: STEP_PREFIX }), ([, step]) => step);

/**
 * The real runner and planner on a clock that jumps, with a service that answers in a seeded order.
 * With `from`, it is the run that wakes up after a crash that left this snapshot.
 */
export async function simulate(document, { seed, from, onChange, subrequestLimit = 50, callLimit }) {
  const random = seeded(seed);
  const rows = new MemoryStorage(from?.entries);
  const storage = new PagedStorage(rows);
  const values = new Values(storage);
  const calls = [...(from?.calls ?? [])];
  const unanswered = [];
  let now = from?.now ?? Date.UTC(2030, 0, 1);
  let activity = 0;
  let fault;

  function fetch(url, { headers, body }) {
    const call = { key: headers.get('idempotency-key'), body };
    const isFirst = !calls.some(({ key }) => key === call.key);
    calls.push(call);
    activity++;
    const status = url.pathname === '/refused' ? 400 : url.pathname === '/flaky' && isFirst ? 503 : 204;
    return new Promise((resolve) => unanswered.push(() => resolve(new Response(null, { status }))));
  }

  const request = {
    id: RUN_ID,
    workspaceId: 'w',
    workflowId: 'f',
    triggerId: 'start',
    origin: '',
    version: 1,
    document,
    input: {},
  };
  const { journal, started } = from
    ? { journal: await Journal.open(storage, values, storage.get(HEADER_KEY)) }
    : await Journal.prepare(storage, values, request, now);
  const runner = new Runner(journal, {
    services: {
      now: () => now,
      random: random.next,
      fetch: (...call) => runner.slice.reserve('subrequests').then(() => fetch(...call)),
    },
    subrequestLimit,
    callLimit,
    changed(steps) {
      activity++;
      onChange?.(steps, () => ({ entries: [...rows.entries], calls: [...calls], now }));
    },
    broke(error) {
      fault = error;
    },
  });

  if (started) runner.dispatch(started);
  else runner.recover();
  while (!journal.state.ending) {
    // Nothing here does real I/O, so the run is at rest once this many turns pass without a sign of life.
    for (let quiet = 0, seen = activity; quiet < 300; quiet = seen === activity ? quiet + 1 : 0) {
      seen = activity;
      await null;
    }
    if (fault) throw fault;
    storage.flush();
    const { nextWake } = runner;
    if (unanswered.length > 0 && (nextWake === undefined || random.chance(0.8)))
      unanswered.splice(random.below(unanswered.length), 1)[0]();
    else if (nextWake !== undefined) {
      now = Math.max(now, nextWake);
      runner.wake();
    } else if (!journal.state.ending) throw new Error('The run is stuck');
  }

  const steps = storedSteps(rows.entries).filter((step) => step.node);
  const { status, output } = await viewRun(journal);
  // Which of several failures a loop reports is the engine's own choice, so messages are not compared.
  const comparable = JSON.parse(JSON.stringify(output), (key, value) => (key === 'message' ? '(failed)' : value));
  return {
    result: {
      status,
      output: comparable,
      statuses: Object.fromEntries(steps.map((step) => [keyOf(step), step.status])),
    },
    calls,
    steps,
  };
}
