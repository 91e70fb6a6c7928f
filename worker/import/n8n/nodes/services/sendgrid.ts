import { Unconvertible } from '../../source/unconvertible.ts';
import { defineConverter } from '../../steps/converter.ts';
import { js } from '../../syntax/code.ts';
import { callApi, renamed } from './api.ts';

export default defineConverter({
  kinds: ['sendGrid'],
  convert(node) {
    const { parameters } = node;
    if (parameters.text('resource', 'list') !== 'mail')
      throw new Unconvertible('Of its work, only sending an email is converted');
    parameters.choice('operation', ['send']);
    parameters.choice('dynamicTemplate', ['false']);
    if (!parameters.has('fromEmail')) node.note('setup', 'No sender was given. Fill in "from" in the body');
    return callApi(node, 'http-bearer', 'Give its connection the base URL https://api.sendgrid.com and a key', {
      config: (item) => ({
        url: 'v3/mail/send',
        method: 'POST',
        body: {
          personalizations: [
            {
              to: js`${item.text(parameters.raw('toEmail'))}.split(",").map((email) => ({ email: email.trim() }))`,
              subject: item.text(parameters.raw('subject')),
            },
          ],
          from: renamed(parameters, item, { fromEmail: 'email', fromName: 'name' }),
          content: [
            { type: parameters.text('contentType', 'text/plain'), value: item.text(parameters.raw('contentValue')) },
          ],
        },
      }),
      gives: (output) => ({ json: { messageId: js`${output}.headers["x-message-id"]` } }),
    });
  },
});
