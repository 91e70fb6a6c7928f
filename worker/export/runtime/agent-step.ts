import { createHash } from 'node:crypto';
import { z } from 'zod';
import { agentTurn, type TurnRequest } from '../../../plugins/_models/turn.ts';
import { defineAction } from '../../../plugins/_sdk/index.ts';
import { type AgentSettings, agentNode } from '../../workflow/builtins/agent.ts';
import { parseDuration } from '../../workflow/duration.ts';
import { limits } from '../../workflow/limits.ts';
import { parseInput } from './input.ts';
import { storage } from './storage.ts';

// The parts of an agent that touch the world. Memory has a file for each exchange, so two runs never write the same one.

type Memory = NonNullable<AgentSettings['memory']>;

interface Exchange {
  expiresAt: number;
  messages: unknown[];
}

type Phase =
  | { phase: 'start'; workflow: string; config: Record<string, unknown> }
  | { phase: 'turn'; request: TurnRequest }
  | { phase: 'remember'; workflow: string; memory: Memory; startedAt: number; messages: unknown[] };

const folderOf = (workflow: string, { key }: Memory) =>
  `memory/${createHash('sha256')
    .update(JSON.stringify([workflow, key]))
    .digest('hex')}`;

async function recall(workflow: string, memory: Memory): Promise<unknown[]> {
  const names = (await storage.list(folderOf(workflow, memory))).sort();
  const exchanges: Exchange[] = [];
  for (const name of names.slice(-memory.window)) {
    // Another run may be deleting this one, or may not have finished writing it.
    const text = await new Response(await storage.get(name)).text();
    if (text.endsWith(']}')) exchanges.push(JSON.parse(text));
  }
  const hasExpired = exchanges.length > 0 && exchanges.every(({ expiresAt }) => expiresAt <= Date.now());
  for (const name of hasExpired ? names : names.slice(0, -limits.rememberedExchanges)) await storage.delete(name);
  return hasExpired ? [] : exchanges.flatMap(({ messages }) => messages);
}

export const agentStep = defineAction({
  ...agentTurn,
  input: z.custom<Phase>(),
  output: z.unknown(),

  async run(input, context) {
    if (input.phase === 'turn') return agentTurn.run(input.request, context);
    if (input.phase === 'start') {
      const settings = parseInput(agentNode.input, input.config);
      const remembered = settings.memory ? await recall(input.workflow, settings.memory) : [];
      return { settings, remembered, startedAt: Date.now() };
    }
    const { workflow, memory, startedAt, messages } = input;
    const exchange: Exchange = { expiresAt: Date.now() + (parseDuration(memory.ttl) ?? 0), messages };
    const name = `${folderOf(workflow, memory)}/${startedAt}-${context.idempotencyKey}.json`;
    await storage.put(name, new TextEncoder().encode(JSON.stringify(exchange)));
    return null;
  },
});
