import type { Parameters } from '../../source/parameters.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { type Fields, js } from '../../syntax/code.ts';
import { address, callApi, wholeBody } from '../services/api.ts';

function contentOf(parameters: Parameters, item: Item): Fields {
  if (parameters.choice('operation', ['sendTemplate', 'send']) === 'sendTemplate') {
    const [name, code] = parameters.text('template').split('|');
    if (!code) throw new Unconvertible('It names no template with its language');
    return { type: 'template', template: { name, language: { code } } };
  }
  parameters.choice('messageType', ['text']);
  const text = {
    body: item.text(parameters.raw('textBody')),
    preview_url: parameters.flag('additionalFields.previewUrl'),
  };
  return { type: 'text', text };
}

export default defineConverter({
  kinds: ['whatsApp'],
  convert(node) {
    const { parameters } = node;
    const advice = 'Give its connection the base URL https://graph.facebook.com/v23.0 and an access token';
    if (parameters.choice('resource', ['message', 'media']) === 'media') {
      if (parameters.text('operation') !== 'mediaUrlGet')
        throw new Unconvertible("Of its work with media, only getting a file's address is converted");
      return callApi(node, 'http-bearer', advice, {
        config: (item) => ({ url: address`${item.optional(parameters.raw('mediaGetId'))}` }),
        gives: wholeBody,
      });
    }
    if (!parameters.has('recipientPhoneNumber')) node.note('setup', 'No recipient was given. Fill in "to" in the body');
    return callApi(node, 'http-bearer', advice, {
      config: (item) => ({
        url: address`${item.optional(parameters.raw('phoneNumberId'))}/messages`,
        method: 'POST',
        body: {
          messaging_product: 'whatsapp',
          to: js`String(${item.text(parameters.raw('recipientPhoneNumber'))}).replace(/[-()+]/g, "")`,
          ...contentOf(parameters, item),
        },
      }),
      gives: wholeBody,
    });
  },
});
