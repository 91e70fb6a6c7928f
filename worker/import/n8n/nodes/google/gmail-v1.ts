import type { NodeContext } from '../../steps/context.ts';
import type { Action } from '../../steps/per-item.ts';
import { js } from '../../syntax/code.ts';

/** Version 1 lists its addresses, and has a field each for text and HTML. */
export function firstVersionAction({ parameters }: NodeContext): Action {
  const isDraft = parameters.choice('resource', ['draft', 'message']) === 'draft';
  parameters.choice('operation', [isDraft ? 'create' : 'send']);
  const more = parameters.within('additionalFields');
  return {
    type: 'gmail/send-email',
    config(item) {
      const html = item.text(parameters.raw('htmlMessage'));
      return {
        to: item.optional((isDraft ? more : parameters).raw('toList')),
        cc: item.optional(more.raw('ccList')),
        bcc: item.optional(more.raw('bccList')),
        subject: item.text(parameters.raw('subject')),
        text: item.text(parameters.raw('message')) || undefined,
        html: (parameters.flag('includeHtml') && html) || undefined,
        asDraft: isDraft || undefined,
      };
    },
    gives(output) {
      const message = { id: js`${output}.id`, threadId: js`${output}.threadId` };
      return { json: isDraft ? { id: js`${output}.draftId`, message } : { ...message, labelIds: ['SENT'] } };
    },
  };
}
