import { type NodeProps, NodeResizer } from '@xyflow/react';
import clsx from 'clsx';
import { use } from 'react';
import { EditingContext } from './editing.ts';
import type { NoteElement } from './elements.ts';

export function NoteNode({ data: { note }, selected }: NodeProps<NoteElement>) {
  const isEditable = use(EditingContext) !== undefined;
  return (
    <>
      <div
        className={clsx(
          'size-full overflow-hidden rounded-lg border border-warn/20 bg-note p-3 whitespace-pre-wrap wrap-anywhere',
          selected && 'outline-2 -outline-offset-1 outline-accent',
        )}
      >
        {note.text || <span className="text-muted">An empty note</span>}
      </div>
      <NodeResizer
        isVisible={isEditable && selected}
        minWidth={96}
        minHeight={48}
        lineClassName="border-transparent"
        handleClassName="size-2.5 rounded-full"
      />
    </>
  );
}
