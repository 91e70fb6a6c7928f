import { useMutation } from '@tanstack/react-query';
import clsx from 'clsx';
import type { ReactNode } from 'react';
import { Button } from './button.tsx';

export type FormValues = Record<string, FormDataEntryValue>;

interface FormProps {
  /** The verb on the button. */
  action: string;
  /** Where the button stands. By default it is as wide as the form. */
  align?: 'start' | 'end';
  submit(values: FormValues, form: HTMLFormElement): Promise<unknown>;
  children?: ReactNode;
}

export const Problem = ({ children }: { children: ReactNode }) => (
  <p role="alert" className="text-bad wrap-anywhere">
    {children}
  </p>
);

/** Shows a refusal in place, and keeps what was typed. */
export function Form({ action, align, submit, children }: FormProps) {
  const { mutate, error, isPending } = useMutation({
    mutationFn: (form: HTMLFormElement) => submit(Object.fromEntries(new FormData(form)), form),
    meta: { showsOwnError: true },
  });
  return (
    <form
      className="grid grid-cols-1 gap-3"
      onSubmit={(event) => {
        event.preventDefault();
        mutate(event.currentTarget);
      }}
    >
      {children}
      {error && <Problem>{error.message}</Problem>}
      <Button
        type="submit"
        tone="primary"
        disabled={isPending}
        className={clsx('mt-1', align === 'start' && 'justify-self-start', align === 'end' && 'justify-self-end')}
      >
        {action}
      </Button>
    </form>
  );
}
