import clsx from 'clsx';
import { useEditor } from '../../draft/store.ts';

const LOOKS = {
  saved: ['Saved', 'bg-good/70'],
  saving: ['Saving…', 'bg-warn'],
  failed: ['Not saved', 'bg-bad'],
  conflict: ['Not saved', 'bg-bad'],
  readOnly: ['View only', 'bg-line-strong'],
} as const;

export function SaveStatus() {
  const [text, dot] = LOOKS[useEditor(({ isReadOnly, save }) => (isReadOnly ? 'readOnly' : save.status))];
  return (
    <span role="status" className="flex shrink-0 items-center gap-1.5 px-1 text-xs text-muted max-sm:ml-auto">
      <span className={clsx('size-1.5 rounded-full', dot)} />
      {text}
    </span>
  );
}
