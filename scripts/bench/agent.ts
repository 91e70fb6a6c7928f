import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { startRunnel } from './contenders.ts';
import { judged, median, printTable } from './measure.ts';

const TURNS = 103;
const RUNS = 7;
const WORDS = 'A sentence of about the length that models and tools give. '.repeat(4);

function answerFor(turn: number): string {
  const call = { id: `call-${turn}`, type: 'function', function: { name: 'note', arguments: `{"turn":${turn}}` } };
  const message = { content: WORDS, tool_calls: turn < TURNS ? [call] : undefined };
  return JSON.stringify({ choices: [{ message, finish_reason: turn < TURNS ? 'tool_calls' : 'stop' }] });
}

/** The engine's time for a turn is from the model's answer to its next request, with one tool call in between. */
export async function agent(): Promise<void> {
  let arrivals: number[] = [];
  const model = createServer((request, response) =>
    request.resume().on('end', () => {
      response.setHeader('content-type', 'application/json').end(answerFor(arrivals.push(performance.now())));
    }),
  );
  await once(model.listen(0, '127.0.0.1'), 'listening');
  const { client, stop } = await startRunnel();
  const values = { baseUrl: `http://127.0.0.1:${(model.address() as AddressInfo).port}` };
  await client.call('POST', '/connections', { name: 'model', type: 'openai-compatible', values });
  const config = { model: 'mock', prompt: WORDS, tools: [{ port: 'note' }], maxTurns: TURNS };
  const { id } = await client.call<{ id: string }>('POST', '/workflows', {
    nodes: [
      { id: 'start', type: 'trigger/manual' },
      { id: 'helper', type: 'ai/agent', connection: 'model', config },
      { id: 'note', type: 'data/set', config: { value: `{{ tool.input.turn }} ${WORDS}` } },
    ],
    edges: [
      { from: 'start', to: 'helper' },
      { from: 'helper', port: 'note', to: 'note' },
    ],
  });

  const runs: number[][] = [];
  for (let run = 0; run <= RUNS; run++) {
    arrivals = [];
    const { status } = await client.call<{ status: string }>('POST', `/workflows/${id}/runs?wait=120`, {});
    if (status !== 'succeeded' || arrivals.length !== TURNS) throw new Error(`The agent's run is ${status}`);
    if (run > 0) runs.push(arrivals);
  }
  await stop();
  model.close().closeAllConnections();

  const costOf = (turn: number) =>
    median(
      runs.flatMap((times) =>
        [-2, -1, 0, 1, 2].map((near) => Number(times[turn + near]) - Number(times[turn + near - 1])),
      ),
    );
  const [early, late] = [costOf(10), costOf(100)];
  printTable(
    ['Turn 10', 'Turn 100', 'Ratio', 'Target'],
    [
      [
        `${early.toFixed(1)} ms`,
        `${late.toFixed(1)} ms`,
        ...judged(`${(late / early).toFixed(2)} ×`, late <= 2 * early, 'at most 2 ×'),
      ],
    ],
  );
}
