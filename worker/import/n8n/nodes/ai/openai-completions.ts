import { Unconvertible } from '../../source/unconvertible.ts';
import { defineConverter } from '../../steps/converter.ts';
import { js } from '../../syntax/code.ts';
import { callApi, renamed, wholeBody } from '../services/api.ts';

const OPTIONS = {
  frequency_penalty: 'frequency_penalty',
  presence_penalty: 'presence_penalty',
  maxTokens: 'max_tokens',
  n: 'n',
  temperature: 'temperature',
  topP: 'top_p',
};

// The first OpenAI node. Its items are the API's own choices, which a step for models does not give.
export default defineConverter({
  kinds: ['openAi'],
  convert(node) {
    const { parameters, version } = node;
    if (parameters.text('resource', 'text') !== 'chat')
      throw new Unconvertible('Of its work, only a chat is converted');
    parameters.choice('operation', ['complete']);
    const isSimple = parameters.flag('simplifyOutput', true);
    return callApi(node, 'http-bearer', 'Give its connection the base URL https://api.openai.com/v1 and a key', {
      timeout: '300s',
      config: (item) => ({
        url: 'chat/completions',
        method: 'POST',
        body: {
          model: item.value(parameters.raw(version >= 1.1 ? 'chatModel' : 'model', 'gpt-3.5-turbo')),
          messages: parameters
            .rows('prompt.messages')
            .map((row) => ({ role: row.text('role', 'user'), content: item.text(row.raw('content')) })),
          ...renamed(parameters.within('options'), item, OPTIONS),
        },
      }),
      gives: (output) => (isSimple ? { list: js`${output}.body.choices`, neverEmpty: true } : wholeBody(output)),
    });
  },
});
