import { type ReactNode, use, useState } from 'react';
import type { StepSummary } from '../../../../worker/workflow/run.ts';
import { Input } from '../../../ui/field.tsx';
import { pageStart, RangePager } from '../../../ui/pager.tsx';
import { Segmented } from '../../../ui/segmented.tsx';
import { formatCount } from '../../../ui/words.ts';
import { LiveRunContext, useLive, useSteps } from '../live/live-run.ts';
import { mostTelling, type Passes, startsWith } from '../live/step-index.ts';
import { Row } from './row.tsx';
import { useRunNode } from './use-node.ts';

const PASSES_SHOWN = 10;

interface PassesProps {
  loop: StepSummary;
  stepsOf(passes: Passes): ReactNode;
}

function Pass({ loop, index, stepsOf }: PassesProps & { index: number }) {
  const store = use(LiveRunContext);
  const passes = [...loop.passes, { loop: loop.node, index }];
  const isOpen = useLive(({ open }) => startsWith(open.passes, passes));
  const steps = useSteps().stepsIn(passes);
  const status = mostTelling((wanted) => steps.some((step) => step.status === wanted));
  const title = `${useRunNode(loop.node).node?.each ? 'Item' : 'Pass'} ${formatCount(index + 1)}`;
  if (!status || !steps[0]) return <li className="flex h-9 items-center px-3 text-muted">{title}</li>;
  const ends = steps.map(({ endedAt }) => endedAt);
  return (
    <Row
      title={title}
      note={!isOpen && steps.find(({ error }) => error)?.error?.message}
      status={status}
      from={steps[0].startedAt}
      to={ends.includes(null) ? null : (ends.sort().at(-1) ?? null)}
      isOpen={isOpen}
      onToggle={() => store.setState({ open: isOpen ? { passes: loop.passes, node: loop.node } : { passes } })}
    >
      <div className="mb-2 ml-4.5 border-l">{stepsOf(passes)}</div>
    </Row>
  );
}

/** A loop's passes, a few at a time however many there are. */
export function LoopPasses({ loop, stepsOf }: PassesProps) {
  const store = use(LiveRunContext);
  const steps = useSteps();
  const openIndex = useLive(({ open }) => open.passes[loop.passes.length]?.index);
  const [filter, setFilter] = useState<'all' | 'failed'>('all');
  const [position, setPosition] = useState(0);
  const count = steps.passCountOf(loop);
  const failed = steps.passesWith('failed', loop);
  if (count === 0) return null;

  const listed = filter === 'failed' && failed.length > 0 ? failed : undefined;
  const total = listed?.length ?? count;
  // The page follows a pass that is opened from elsewhere, such as the canvas.
  const openPosition = openIndex === undefined ? -1 : (listed?.indexOf(openIndex) ?? openIndex);
  const start = pageStart(openPosition >= 0 ? openPosition : position, PASSES_SHOWN, total);
  if (start !== position) setPosition(start);
  const positions = Array.from({ length: Math.min(PASSES_SHOWN, total - start) }, (_, offset) => start + offset);

  function move(to: number, among = filter) {
    store.setState({ open: { passes: loop.passes, node: loop.node } });
    setPosition(to);
    setFilter(among);
  }

  return (
    <div className="grid grid-cols-1 gap-1.5">
      <div className="flex flex-wrap items-center gap-2 empty:hidden">
        {failed.length > 0 && (
          <Segmented
            label="Passes to show"
            options={{ all: 'All', failed: `${formatCount(failed.length)} failed` }}
            value={filter}
            onChange={(chosen) => move(0, chosen)}
          />
        )}
        {count > PASSES_SHOWN && (
          <div className="ml-auto w-28">
            <Input
              type="number"
              min={1}
              max={count}
              aria-label="Go to pass"
              placeholder="Go to pass"
              onChange={({ target }) => move((target.valueAsNumber || 1) - 1, 'all')}
            />
          </div>
        )}
      </div>
      <ol aria-label="Passes" className="divide-y overflow-hidden rounded-lg border">
        {positions
          .map((at) => listed?.[at] ?? at)
          .map((index) => (
            <Pass key={index} loop={loop} index={index} stepsOf={stepsOf} />
          ))}
      </ol>
      <RangePager what="passes" start={start} size={PASSES_SHOWN} total={total} onMove={move} />
    </div>
  );
}
