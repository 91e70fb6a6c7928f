import { keepPreviousData, useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import { CornerDownRight } from 'lucide-react';
import { useSettled } from '../ui/use-settled.ts';
import { useEvaluationQuery } from './evaluate.ts';
import type { TemplateContext } from './types.ts';

const SHOWN_CHARACTERS = 600;
const NO_VALUE = 'No value in the sample data';

function describe(value: unknown): string {
  if (value === undefined) return NO_VALUE;
  if (value === '') return 'Empty text';
  const isLongList = Array.isArray(value) && value.length > 1;
  const shown = isLongList ? value.slice(0, 50) : value;
  const text = typeof shown === 'string' ? shown : JSON.stringify(shown);
  return `${isLongList ? `${value.length.toLocaleString('en')} items: ` : ''}${text.slice(0, SHOWN_CHARACTERS)}`;
}

interface PreviewProps {
  value: unknown;
  templateContext: TemplateContext;
  /** The field of the step, when it encodes the values that go into it. */
  field?: string;
}

/** What the templates in a value come to, kept up with the typing. */
export function Preview({ value, templateContext, field }: PreviewProps) {
  const { data, error } = useQuery({
    ...useEvaluationQuery(templateContext, useSettled(value), field),
    placeholderData: keepPreviousData,
  });
  // Before any run the trigger is empty, which is no mistake of the template's.
  const trouble = error?.message ?? (data?.error?.includes('; trigger is empty') ? NO_VALUE : data?.error);
  const isValue = !trouble && data?.value !== undefined;
  return (
    <div data-testid="preview" className="flex min-h-4 gap-1 pl-1 text-xs text-muted">
      <CornerDownRight role="img" aria-label="Preview" className="mt-0.5 size-3 shrink-0" />
      <span
        className={clsx(
          'wrap-anywhere',
          data?.sent ? 'line-clamp-8 whitespace-pre-wrap' : 'line-clamp-3',
          isValue && 'font-mono text-ink',
        )}
      >
        {trouble ?? (data ? describe(data.sent ?? data.value) : '…')}
      </span>
    </div>
  );
}
