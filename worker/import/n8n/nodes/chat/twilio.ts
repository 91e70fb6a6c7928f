import { textOf } from '../../expressions/template.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { callApi, wholeBody } from '../services/api.ts';

export default defineConverter({
  kinds: ['twilio'],
  convert(node) {
    const { parameters } = node;
    parameters.choice('resource', ['sms']);
    parameters.choice('operation', ['send']);
    if (!parameters.has('from') || !parameters.has('to')) node.note('setup', 'Fill in "From" and "To" in the body');
    const prefix = parameters.flag('toWhatsapp') ? 'whatsapp:' : '';
    const numberOf = (name: string, item: Item) => textOf([prefix, item.text(parameters.raw(name))]);
    const advice =
      "Give its connection the base URL https://api.twilio.com/2010-04-01/Accounts/SID, the account's SID as the user and its token as the password";
    return callApi(node, 'http-basic', advice, {
      config: (item) => ({
        url: 'Messages.json',
        method: 'POST',
        bodyType: 'form',
        body: {
          From: numberOf('from', item),
          To: numberOf('to', item),
          Body: item.text(parameters.raw('message')),
          StatusCallback: item.optional(parameters.raw('options.statusCallback')),
        },
      }),
      gives: wholeBody,
    });
  },
});
