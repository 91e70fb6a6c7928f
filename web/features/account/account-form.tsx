import type { ComponentProps } from 'react';
import { CenteredPage } from '../../ui/centered-page.tsx';
import { Form } from '../../ui/form.tsx';

/** A page that holds one small form. */
export function AccountForm({ title, lead, ...form }: ComponentProps<typeof Form> & { title: string; lead?: string }) {
  return (
    <CenteredPage title={title} lead={lead}>
      <Form {...form} />
    </CenteredPage>
  );
}
