import { ChevronLeft, ChevronRight } from 'lucide-react';
import { useState } from 'react';
import { Button, IconButton } from './button.tsx';
import { formatCount } from './words.ts';

/** A place in a list that the server pages. One page is shown, so one page is refreshed. */
export function useCursor() {
  const [trail, setTrail] = useState<string[]>([]);
  return {
    cursor: trail.at(-1),
    back: () => setTrail(trail.slice(0, -1)),
    forward: (next: string) => setTrail([...trail, next]),
    reset: () => setTrail([]),
  };
}

interface CursorPagerProps {
  place: ReturnType<typeof useCursor>;
  next?: string | null;
  labels?: [back: string, forward: string];
}

export function CursorPager({ place, next, labels = ['Newer', 'Older'] }: CursorPagerProps) {
  if (!place.cursor && !next) return null;
  return (
    <div className="flex justify-center gap-2 p-2">
      <Button disabled={!place.cursor} onClick={place.back}>
        {labels[0]}
      </Button>
      <Button disabled={!next || next === place.cursor} onClick={() => next && place.forward(next)}>
        {labels[1]}
      </Button>
    </div>
  );
}

interface RangePagerProps {
  /** What is paged, in the plural. */
  what: string;
  start: number;
  size: number;
  total: number;
  onMove(start: number): void;
}

/** Pages through a list that is all at hand. */
export function RangePager({ what, start, size, total, onMove }: RangePagerProps) {
  if (total <= size) return null;
  return (
    <div className="flex items-center justify-end gap-1 text-xs text-muted tabular-nums">
      {formatCount(start + 1)}–{formatCount(Math.min(start + size, total))} of {formatCount(total)}
      <IconButton
        size="small"
        label={`Previous ${what}`}
        icon={ChevronLeft}
        disabled={start === 0}
        onClick={() => onMove(start - size)}
      />
      <IconButton
        size="small"
        label={`Next ${what}`}
        icon={ChevronRight}
        disabled={start + size >= total}
        onClick={() => onMove(start + size)}
      />
    </div>
  );
}

/** Where the page that holds a position begins, in a list that may have shrunk. */
export const pageStart = (position: number, size: number, total: number) =>
  Math.floor(Math.max(Math.min(position, total - 1), 0) / size) * size;
