import { LoaderCircle, Undo2 } from 'lucide-react';
import { useEditor } from '../../draft/store.ts';
import { Button } from '../../ui/button.tsx';
import { countOf } from '../../ui/words.ts';
import { type Answer, isBusy } from './use-answer.ts';

const STATUS: Record<Answer['status'], string> = {
  working: 'Working',
  repairing: 'Mending problems',
  done: 'Done',
  stopped: 'Stopped',
  failed: 'Failed',
};

export function AnswerView({ answer, onUndone }: { answer: Answer; onUndone(): void }) {
  const { status, text, problems, changes, left } = answer;
  const undo = useEditor((state) => state.undo);
  const canUndo = useEditor(({ document }) => document === left);
  return (
    <div className="grid grid-cols-1 gap-1.5 px-1">
      <div className="flex min-h-6 items-center gap-2">
        <p role="status" className="flex items-center gap-1.5 text-xs font-medium text-muted">
          {isBusy(answer) && <LoaderCircle aria-hidden className="size-3.5 animate-spin" />}
          {STATUS[status]} · {changes > 0 ? countOf(changes, 'change') : 'no changes'}
        </p>
        {canUndo && (
          <Button
            size="small"
            icon={Undo2}
            className="ml-auto"
            onClick={() => {
              undo();
              onUndone();
            }}
          >
            Take it back
          </Button>
        )}
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a long answer must scroll by keyboard */}
      <section aria-label="Answer" tabIndex={0} className="max-h-[24dvh] overflow-y-auto wrap-anywhere empty:hidden">
        {text.length > 0 && <p className="whitespace-pre-wrap">{text.join('\n')}</p>}
        {[...new Set(problems)].map((problem) => (
          <p key={problem} className="mt-1 text-xs text-bad">
            {problem}
          </p>
        ))}
      </section>
    </div>
  );
}
