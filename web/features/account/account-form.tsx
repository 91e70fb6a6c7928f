import type { ComponentProps } from 'react';
import { Door } from './door.tsx';
import { Form } from './form.tsx';

/** A page that holds one small form. */
export function AccountForm({ title, lead, ...form }: ComponentProps<typeof Form> & { title: string; lead?: string }) {
  return (
    <Door title={title} lead={lead}>
      <Form {...form} />
    </Door>
  );
}
