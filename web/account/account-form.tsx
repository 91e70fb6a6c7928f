import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Button } from '../ui/button.tsx';

interface AccountFormProps {
  title: string;
  action: string;
  submit(values: Record<string, FormDataEntryValue>): Promise<unknown>;
  children: ReactNode;
}

/** A page that holds one small form. */
export function AccountForm({ title, action, submit, children }: AccountFormProps) {
  const { mutate, error, isPending } = useMutation({ mutationFn: submit, meta: { showsOwnError: true } });
  return (
    <main className="grid min-h-dvh place-items-center p-4">
      <form
        className="grid w-full max-w-sm gap-4 rounded-xl border bg-surface p-6"
        onSubmit={(event) => {
          event.preventDefault();
          mutate(Object.fromEntries(new FormData(event.currentTarget)));
        }}
      >
        <img src="/icon.svg" alt="" className="size-9" />
        <h1 className="text-lg font-semibold">{title}</h1>
        {children}
        {error && (
          <p role="alert" className="text-bad">
            {error.message}
          </p>
        )}
        <Button type="submit" tone="primary" disabled={isPending}>
          {action}
        </Button>
      </form>
    </main>
  );
}
