import { defineConverter } from '../../steps/converter.ts';
import { callApi, renamed, wholeBody } from './api.ts';

const FIELDS = {
  fromEmail: 'from',
  toEmail: 'to',
  ccEmail: 'cc',
  bccEmail: 'bcc',
  subject: 'subject',
  text: 'text',
  html: 'html',
};

export default defineConverter({
  kinds: ['mailgun'],
  convert(node) {
    const advice =
      'Give its connection the base URL https://api.mailgun.net/v3/DOMAIN, the user api and a key as the password';
    return callApi(node, 'http-basic', advice, {
      config: (item) => ({
        url: 'messages',
        method: 'POST',
        bodyType: 'form',
        body: renamed(node.parameters, item, FIELDS),
      }),
      gives: wholeBody,
    });
  },
});
