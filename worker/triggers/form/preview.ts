import { formTrigger } from '../../workflow/builtins/form.ts';
import { limits } from '../../workflow/limits.ts';
import { pageResponse } from '../page.ts';
import { viewForm } from './view.ts';

const { shape } = formTrigger.input;

/** The page of a form that is still being made. What is not valid yet is left out. */
export async function previewForm(workflowName: string, config: Record<string, unknown>): Promise<string> {
  const written: unknown[] = Array.isArray(config.fields) ? config.fields.slice(0, limits.formFields) : [];
  const form = {
    fields: written.flatMap((field) => shape.fields.element.safeParse(field).data ?? []),
    description: shape.description.safeParse(config.description).data,
    button: shape.button.safeParse(config.button).data ?? '',
    confirmation: '',
  };
  const title = shape.title.safeParse(config.title).data || workflowName;
  return (await pageResponse(title, viewForm(form, { submissionId: 'preview', isDraft: false }))).text();
}
