import { SearchX } from 'lucide-react';
import { useEffect, useEffectEvent, useState } from 'react';
import { limits } from '../../../worker/workflow/limits.ts';
import { Input } from '../../ui/field.tsx';
import { Notice } from '../../ui/states.tsx';

/** A search reads thousands of rows, so it waits until the typing has paused. */
const TYPING_PAUSE_MS = 400;

interface RunSearchProps {
  value: string | undefined;
  onChange(value: string | undefined): void;
  className?: string;
}

export function RunSearch({ value, onChange, className }: RunSearchProps) {
  // What has been typed and not yet searched for.
  const [typed, setTyped] = useState<string>();
  const search = useEffectEvent((text: string) => onChange(text.trim() ? text : undefined));
  useEffect(() => {
    if (typed === undefined) return;
    const timer = setTimeout(() => search(typed), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  if (typed !== undefined && typed === (value ?? '')) setTyped(undefined);

  return (
    <Input
      type="search"
      aria-label="Search runs"
      placeholder="Search titles and payloads"
      maxLength={limits.titleCharacters}
      className={className}
      value={typed ?? value ?? ''}
      onChange={({ target }) => setTyped(target.value)}
    />
  );
}

export const NothingFound = ({ hasOlder }: { hasOlder: boolean }) => (
  <Notice title={hasOlder ? 'No run was found so far' : 'No run was found'} icon={SearchX}>
    {hasOlder && 'Press Older to search further back, or narrow the list first.'}
  </Notice>
);
