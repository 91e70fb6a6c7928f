import { keepPreviousData, useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import { CornerDownRight } from 'lucide-react';
import { useEffect, useState } from 'react';
import { useEditor, useEditorStore } from '../draft/store.ts';
import { evaluationQuery } from './evaluate.ts';
import type { TemplateContext } from './types.ts';

const QUIET_MS = 200;
const SHOWN_CHARACTERS = 400;
const NO_VALUE = 'No value in the latest run or in a pinned output';

function describe(value: unknown): string {
  if (value === undefined) return NO_VALUE;
  if (value === '') return 'Empty text';
  return (typeof value === 'string' ? value : JSON.stringify(value)).slice(0, SHOWN_CHARACTERS);
}

/** What the templates in a value come to, kept up with the typing. */
export function Preview({ value, templateContext }: { value: unknown; templateContext: TemplateContext }) {
  const store = useEditorStore();
  // A new run has new values.
  useEditor((state) => state.runId);
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), QUIET_MS);
    return () => clearTimeout(timer);
  }, [value]);
  const { data, error } = useQuery({
    ...evaluationQuery(store, templateContext, settled),
    placeholderData: keepPreviousData,
  });
  // Before any run the trigger is empty, which is no mistake of the template's.
  const trouble = error?.message ?? (data?.error?.includes('; trigger is empty') ? NO_VALUE : data?.error);
  const isValue = !trouble && data?.value !== undefined;
  return (
    <div data-testid="preview" className="flex min-h-4 gap-1 pl-1 text-xs text-muted">
      <CornerDownRight role="img" aria-label="Preview" className="mt-0.5 size-3 shrink-0" />
      <span className={clsx('line-clamp-3 wrap-anywhere', isValue && 'font-mono text-ink')}>
        {trouble ?? (data ? describe(data.value) : '…')}
      </span>
    </div>
  );
}
