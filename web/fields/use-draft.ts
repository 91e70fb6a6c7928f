import { useState } from 'react';
import { isSameJson } from '../../worker/workflow/same-json.ts';

/**
 * A value as it is being written: `1.` for a number, or a row that has no name yet. The draft stands for as long as it
 * still means the value. When the value changes otherwise, by undo for one, the draft is written afresh.
 */
export function useDraft<Draft>(
  value: unknown,
  onChange: (value: unknown) => void,
  write: (value: unknown) => Draft,
  read: (draft: Draft) => unknown,
): [Draft, (draft: Draft) => void] {
  const [kept, setKept] = useState<{ draft: Draft; means: unknown }>();
  // A cleared value comes back as whatever its place holds for nothing.
  const stands = kept && (isSameJson(kept.means, value) || (kept.means === undefined && value === ''));
  if (kept && !stands) setKept(undefined);
  return [
    stands ? kept.draft : write(value),
    (draft) => {
      const means = read(draft);
      setKept({ draft, means });
      onChange(means);
    },
  ];
}
