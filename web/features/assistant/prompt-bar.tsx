import clsx from 'clsx';
import { ArrowUp, Plus, Square, X } from 'lucide-react';
import { type KeyboardEvent, useEffect, useEffectEvent, useRef, useState } from 'react';
import { limits } from '../../../worker/workflow/limits.ts';
import { ConnectionDialog } from '../../connection-form/connection-dialog.tsx';
import { Button, IconButton } from '../../ui/button.tsx';
import { Textarea } from '../../ui/field.tsx';
import { LoadFailed, Loading } from '../../ui/states.tsx';
import { AnswerView } from './answer-view.tsx';
import { ModelChoice, useModelChoice } from './model-choice.tsx';
import { isBusy, useAnswer } from './use-answer.ts';

function NoModel({ onClose }: { onClose(): void }) {
  const [isAdding, setAdding] = useState(false);
  return (
    <div className="grid gap-2 p-1">
      <p className="font-medium">The assistant needs a model</p>
      <p className="text-muted">
        Add an AI Gateway connection. Any OpenAI-compatible service works, a local one too. So does any other model
        connection from the Connections page.
      </p>
      <div className="flex justify-end gap-2">
        <Button onClick={onClose}>Not now</Button>
        <Button autoFocus tone="primary" icon={Plus} onClick={() => setAdding(true)}>
          Add a connection
        </Button>
      </div>
      {isAdding && <ConnectionDialog types={['ai-gateway']} onClose={() => setAdding(false)} />}
    </div>
  );
}

/** With `run`, it opens by asking why that run failed. */
export function PromptBar({ run, onClose }: { run?: string; onClose(): void }) {
  const choice = useModelChoice();
  const { connection = '', model } = choice;
  const { answer, ask, stop, forget } = useAnswer();
  const [prompt, setPrompt] = useState('');
  const form = useRef<HTMLFormElement>(null);
  const busy = isBusy(answer);

  async function submit() {
    if (busy || !(prompt.trim() || run)) return;
    const { status } = await ask({ prompt, run, connection, model });
    if (status === 'done') setPrompt('');
    // Send and Stop replace each other, which drops the focus.
    form.current?.querySelector('textarea')?.focus();
  }

  // Not while a model's name is still being typed.
  const explain = useEffectEvent(() => document.activeElement?.tagName === 'INPUT' || void submit());
  const isReadyToExplain = Boolean(run && model);
  useEffect(() => {
    if (isReadyToExplain) explain();
  }, [isReadyToExplain]);

  function onKeyDown(event: KeyboardEvent) {
    if (event.nativeEvent.isComposing) return;
    const isSending = event.key === 'Enter' && !event.shiftKey && event.target instanceof HTMLTextAreaElement;
    if (isSending) form.current?.requestSubmit();
    else if (event.key === 'Escape') (busy ? stop : onClose)();
    // The editor's shortcuts wait too.
    if (busy) event.stopPropagation();
    if (isSending || event.key === 'Escape') event.preventDefault();
  }

  return (
    <>
      {/* An edit in between would split the change over several steps of undo. */}
      {busy && <div className="fixed inset-0 z-30 cursor-progress" />}
      <section
        aria-label="Assistant"
        className={clsx(
          'floating absolute inset-x-3 bottom-6 mx-auto grid max-w-136 grid-cols-1 p-2',
          busy ? 'z-40' : 'z-10',
        )}
      >
        {!choice.connections &&
          (choice.error ? <LoadFailed error={choice.error} retry={choice.refetch} /> : <Loading />)}
        {choice.connections?.length === 0 && <NoModel onClose={onClose} />}
        {connection && (
          <form
            ref={form}
            className="grid grid-cols-1 gap-2"
            onKeyDown={onKeyDown}
            onSubmit={(event) => {
              event.preventDefault();
              void submit();
            }}
          >
            {answer && <AnswerView answer={answer} onUndone={forget} />}
            <Textarea
              id="assistant-prompt"
              aria-label="Prompt"
              autoFocus
              placeholder={run ? 'Ask more about this run' : 'Describe a workflow, or a change to this one'}
              maxLength={limits.promptCharacters}
              readOnly={busy}
              className="max-h-40! min-h-9! resize-none"
              value={prompt}
              onChange={({ target }) => setPrompt(target.value)}
            />
            <div className="flex items-center gap-1.5">
              <ModelChoice {...choice} />
              <IconButton label="Close the assistant" icon={X} disabled={busy} onClick={onClose} />
              {busy ? (
                <Button key="stop" icon={Square} onClick={stop}>
                  Stop
                </Button>
              ) : (
                <Button key="send" type="submit" tone="primary" icon={ArrowUp} disabled={!prompt.trim() && !run}>
                  Send
                </Button>
              )}
            </div>
          </form>
        )}
      </section>
    </>
  );
}
