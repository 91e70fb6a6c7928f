import type { AssistantEvent } from '../../../worker/workflow/assistant-events.ts';
import type { WorkflowDocument } from '../../../worker/workflow/document.ts';
import { send } from '../../api/client.ts';
import { readLines } from '../../api/lines.ts';

export interface Question {
  prompt?: string;
  run?: string;
  connection: string;
  model: string;
}

/** The assistant's events, in the groups that they arrive in. */
export async function* askAssistant(
  question: Question & { document: WorkflowDocument },
  signal: AbortSignal,
): AsyncGenerator<AssistantEvent[]> {
  yield* readLines(await send('/assistant', { method: 'POST', body: JSON.stringify(question), signal }));
}
