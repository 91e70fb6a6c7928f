import type { NodeProps } from '@xyflow/react';
import { Repeat } from 'lucide-react';
import type { FrameElement } from './elements.ts';

/** The ground under a loop's body. */
export function FrameNode({ data: { title } }: NodeProps<FrameElement>) {
  return (
    <div className="size-full rounded-2xl border border-dashed border-busy/40 bg-busy/4 px-3 py-1.5">
      <span className="flex items-center gap-1 text-[11px] font-medium text-busy">
        <Repeat aria-hidden className="size-3" />
        {title}
      </span>
    </div>
  );
}
