import type { AssistantEvent } from '../../../worker/workflow/assistant-events.ts';
import type { WorkflowDocument } from '../../../worker/workflow/document.ts';
import { send } from '../../api/client.ts';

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
  const { body } = await send('/assistant', { method: 'POST', body: JSON.stringify(question), signal });
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = '';
  for (let part = await reader?.read(); part?.value !== undefined; part = await reader?.read()) {
    const lines = (unfinished + part.value).split('\n');
    unfinished = lines.pop() ?? '';
    yield lines.map((line) => JSON.parse(line) as AssistantEvent);
  }
}
