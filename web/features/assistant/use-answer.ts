import { useEffect, useRef, useState } from 'react';
import type { AssistantEvent } from '../../../worker/workflow/assistant-events.ts';
import type { WorkflowDocument } from '../../../worker/workflow/document.ts';
import type { Edit } from '../../../worker/workflow/edits.ts';
import { runCommand } from '../../draft/commands.ts';
import { type EditorStore, useEditorStore } from '../../draft/store.ts';
import { askAssistant, type Question } from './stream.ts';

export interface Answer {
  status: 'working' | 'repairing' | 'done' | 'stopped' | 'failed';
  text: string[];
  problems: string[];
  changes: number;
  /** The document as the answer left it. Undo is offered only while nothing has changed since. */
  left?: WorkflowDocument;
}

export const isBusy = (answer: Answer | undefined) => answer?.status === 'working' || answer?.status === 'repairing';

function withEvent(answer: Answer, event: AssistantEvent): Answer {
  switch (event.type) {
    case 'edit':
      return { ...answer, changes: answer.changes + 1 };
    case 'text':
      return { ...answer, text: [...answer.text, event.text] };
    case 'repair':
      return { ...answer, status: 'repairing' };
    case 'done':
      return { ...answer, status: 'done', problems: event.problems };
    case 'error':
      return { ...answer, status: 'failed', problems: [event.message] };
  }
}

/** A new step is placed before it has an edge. Taking its position away then puts it under its parent. */
function withPlacement(edit: Edit, oldIds: ReadonlySet<string>): Edit[] {
  if (edit.op !== 'addEdge' || oldIds.has(edit.edge.to)) return [edit];
  return [edit, { op: 'updateNode', id: edit.edge.to, set: { position: null } }];
}

async function tidy(store: EditorStore, gesture: string): Promise<void> {
  const { tidyPositions } = await import('../../graph/layout.ts');
  const { document, catalogue, editInGesture } = store.getState();
  const places = [...tidyPositions(document, catalogue)];
  editInGesture(gesture, ...places.map(([id, position]): Edit => ({ op: 'updateNode', id, set: { position } })));
}

/** Asks the assistant, and applies its edits as they come, as one step of undo. */
export function useAnswer() {
  const store = useEditorStore();
  const [answer, setAnswer] = useState<Answer>();
  const request = useRef<AbortController>(undefined);
  useEffect(() => () => request.current?.abort(), []);

  async function ask(question: Question): Promise<Answer> {
    request.current?.abort();
    const controller = new AbortController();
    request.current = controller;
    const { document, editInGesture } = store.getState();
    const oldIds = new Set(document.nodes.map(({ id }) => id));
    const gesture = `assistant ${performance.now()}`;
    const fit = () => requestAnimationFrame(() => runCommand(store, 'fit'));
    let current: Answer = { status: 'working', text: [], problems: [], changes: 0 };
    setAnswer(current);

    try {
      for await (const events of askAssistant({ ...question, document }, controller.signal)) {
        const edits = events.flatMap((event) => (event.type === 'edit' ? withPlacement(event.edit, oldIds) : []));
        if (edits.length > 0 && !editInGesture(gesture, ...edits)) throw new Error('The workflow changed meanwhile');
        if (edits.some(({ op }) => op === 'addNode' || op === 'addEdge')) fit();
        current = events.reduce(withEvent, current);
        setAnswer(current);
      }
      if (isBusy(current)) throw new Error('The connection to the server broke off');
      // A layout that someone has arranged is left alone.
      if (oldIds.size <= 1 && current.changes > 0) await tidy(store, gesture).then(fit);
    } catch (error) {
      const { message } = error as Error;
      current = controller.signal.aborted
        ? { ...current, status: 'stopped' }
        : withEvent(current, { type: 'error', message });
      controller.abort();
    }
    const left = store.getState().document;
    if (request.current === controller) setAnswer({ ...current, left: left === document ? undefined : left });
    return current;
  }

  return { answer, ask, stop: () => request.current?.abort(), forget: () => setAnswer(undefined) };
}
