import { z } from 'zod';
import { STEP_STATUSES } from './run.ts';

const toolCallSchema = z.object({
  tool: z.string(),
  input: z.unknown(),
  /** The index of the agent's pass that holds the call's steps. Null for a call that was refused or has not begun. */
  pass: z.number().nullable(),
  /** Neither is there until the call has ended. */
  output: z.unknown().optional(),
  error: z.string().optional(),
});

const turnSchema = z.object({
  /** The key of the turn's step. */
  key: z.string(),
  status: z.enum(STEP_STATUSES),
  text: z.string(),
  reasoning: z.string(),
  calls: z.array(toolCallSchema),
  /** Why the turn failed, or why its answer was sent back. */
  error: z.string().nullable(),
  usage: z.object({ inputTokens: z.number().nullable(), outputTokens: z.number().nullable() }).nullable(),
});

export const transcriptSchema = z
  .object({
    prompt: z.string().nullable(),
    turns: z.array(turnSchema),
    /** For a long conversation: the `from` that gives the turns after these. */
    next: z.number().nullable(),
  })
  .meta({ id: 'Transcript' });

export type Transcript = z.infer<typeof transcriptSchema>;
export type TranscriptTurn = z.infer<typeof turnSchema>;
export type TranscriptCall = z.infer<typeof toolCallSchema>;
