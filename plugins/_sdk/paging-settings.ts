import { z } from 'zod';
import { type FieldOptions, field } from './fields.ts';

export const DEFAULT_PAGES = 100;
const MOST_PAGES = 1000;

const pagingSchema = z.object({
  by: field.select('Go on by', ['link', 'url', 'cursor', 'page', 'offset']).meta({
    labels: {
      link: 'The Link header',
      url: 'An address in the body',
      cursor: 'A cursor in the body',
      page: 'Page number',
      offset: 'Offset',
    },
  }),
  items: field
    .text('List', { description: 'Its path in the body. Leave it empty when the body is the list', example: 'data' })
    .optional(),
  next: field
    .text('Next page', {
      description: 'The path in the body of the next address or cursor',
      example: 'meta.next',
      showWhen: { by: ['url', 'cursor'] },
    })
    .optional()
    .meta({ requiredWhenShown: true }),
  parameter: field
    .text('Parameter', {
      description: 'The name under which the cursor, the page or the offset is sent',
      showWhen: { by: ['cursor', 'page', 'offset'] },
    })
    .optional()
    .meta({ requiredWhenShown: true }),
  sendIn: field
    .select('Send it in', ['query', 'body'], {
      description: 'The query, unless you choose the JSON body',
      showWhen: { by: ['cursor', 'page', 'offset'] },
    })
    .optional(),
  max: field
    .number('Most pages', { description: 'A longer list fails the step', example: DEFAULT_PAGES })
    .int()
    .min(1)
    .max(MOST_PAGES)
    .optional(),
});

export type Paging = z.infer<typeof pagingSchema>;

/** The field `paging`, whose value `readPages` takes. */
export const pagingField = (options: Pick<FieldOptions, 'group'> = {}) =>
  pagingSchema.meta({ title: 'Paging', description: 'Reads every page of a list', ...options });

/** The fields that this way of paging needs and does not have. */
export function missingPagingFields(paging: Partial<Record<keyof Paging, unknown>>): ('next' | 'parameter')[] {
  const { by } = paging;
  const needsNext = by === 'url' || by === 'cursor';
  const needsParameter = by === 'cursor' || by === 'page' || by === 'offset';
  return [
    ...(needsNext && !paging.next ? ['next' as const] : []),
    ...(needsParameter && !paging.parameter ? ['parameter' as const] : []),
  ];
}
