import { defineConverter } from '../../steps/converter.ts';
import { js, type Value } from '../../syntax/code.ts';
import { callApi } from './api.ts';

const recipients = (addresses: Value) =>
  addresses && js`${addresses}.split(",").map((one) => ({ emailAddress: { address: one.trim() } }))`;

export default defineConverter({
  kinds: ['microsoftOutlook'],
  convert(node) {
    const { parameters } = node;
    parameters.choice('resource', ['message']);
    parameters.choice('operation', ['send']);
    const more = parameters.within('additionalFields');
    if (!parameters.has('toRecipients'))
      node.note('setup', 'No recipient was given. Fill in "toRecipients" in the body');
    const advice =
      'Give its connection the base URL https://graph.microsoft.com and the scopes Mail.Send and offline_access';
    return callApi(node, 'oauth2', advice, {
      config: (item) => ({
        url: 'v1.0/me/sendMail',
        method: 'POST',
        body: {
          message: {
            subject: item.text(parameters.raw('subject')),
            body: {
              content: item.text(parameters.raw('bodyContent')),
              contentType: more.text('bodyContentType', 'Text'),
            },
            toRecipients: recipients(item.optional(parameters.raw('toRecipients'))),
            ccRecipients: recipients(item.optional(more.raw('ccRecipients'))),
            bccRecipients: recipients(item.optional(more.raw('bccRecipients'))),
            importance: item.optional(more.raw('importance')),
          },
          saveToSentItems: more.flag('saveToSentItems', true),
        },
      }),
      gives: () => ({ json: { success: true } }),
    });
  },
});
