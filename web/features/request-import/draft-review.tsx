import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import type { RequestDraft } from '../../../worker/workflow/requests/draft.ts';
import { Button } from '../../ui/button.tsx';
import { DialogActions } from '../../ui/dialog.tsx';
import { LoadFailed, Loading } from '../../ui/states.tsx';
import type { Reader } from './reader.ts';

const LONGEST_PREVIEW = 5000;

interface ReviewActions {
  onBack(): void;
  onAccept(draft: RequestDraft): void;
}

export function DraftReview(props: ReviewActions & { draft: RequestDraft; isStale?: boolean; children?: ReactNode }) {
  const { draft, isStale, children, onBack, onAccept } = props;
  const { method, url, ...rest } = draft.config;
  const details = Object.keys(rest).length > 0 ? `\n${JSON.stringify(rest, null, 2)}` : '';
  return (
    <>
      <section
        aria-label="The request"
        className="rounded-lg bg-subtle p-3 font-mono text-xs whitespace-pre-wrap wrap-anywhere"
      >
        {`${method} ${url}${details}`.slice(0, LONGEST_PREVIEW)}
      </section>
      {children}
      <ul aria-label="Notes" className="grid list-disc gap-1 pl-5 text-warn wrap-anywhere empty:hidden">
        {draft.notes.map((note) => (
          <li key={note}>{note}</li>
        ))}
      </ul>
      <DialogActions>
        <Button onClick={onBack}>Back</Button>
        <Button autoFocus tone="primary" disabled={isStale} onClick={() => onAccept(draft)}>
          {draft.connection ? 'Next' : 'Fill in'}
        </Button>
      </DialogActions>
    </>
  );
}

/** The draft of one operation, to which its optional inputs can be added. */
export function OperationReview({ reader, id, ...actions }: ReviewActions & { reader: Reader; id: string }) {
  const [include, setInclude] = useState<string[]>([]);
  const {
    data: draft,
    error,
    refetch,
    isPlaceholderData,
  } = useQuery({
    queryKey: ['request-draft', id, include],
    queryFn: () => reader.ask('draft', { id, include }),
    placeholderData: keepPreviousData,
    networkMode: 'always',
    // The next document may have an operation of the same name.
    gcTime: 0,
  });
  if (!draft) return error ? <LoadFailed error={error} retry={refetch} /> : <Loading />;
  return (
    <DraftReview draft={draft} isStale={isPlaceholderData} {...actions}>
      {draft.optional.length > 0 && (
        <fieldset className="min-w-0">
          <legend className="pb-1 font-medium">Also send</legend>
          <div className="max-h-44 overflow-y-auto rounded-lg border p-1">
            {draft.optional.map((input) => (
              <label
                key={input.id}
                className="flex cursor-pointer items-center gap-2 rounded-md px-2 py-1 hover:bg-subtle"
              >
                <input
                  type="checkbox"
                  className="size-4 shrink-0 accent-accent"
                  checked={include.includes(input.id)}
                  onChange={({ target }) =>
                    setInclude(target.checked ? [...include, input.id] : include.filter((each) => each !== input.id))
                  }
                />
                <span className="shrink-0 font-mono text-xs">{input.id}</span>
                <span className="truncate text-xs text-muted">{input.description}</span>
              </label>
            ))}
          </div>
        </fieldset>
      )}
    </DraftReview>
  );
}
