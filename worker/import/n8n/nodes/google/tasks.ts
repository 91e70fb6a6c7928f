import { defineConverter } from '../../steps/converter.ts';
import { address, callApi, renamed, wholeBody } from '../services/api.ts';

const TASK_FIELDS = { notes: 'notes', status: 'status', dueDate: 'due' };

export default defineConverter({
  kinds: ['googleTasks'],
  convert(node) {
    const { parameters } = node;
    parameters.choice('resource', ['task']);
    parameters.choice('operation', ['create']);
    const advice =
      'Give its connection the base URL https://tasks.googleapis.com and the scope https://www.googleapis.com/auth/tasks';
    return callApi(node, 'oauth2', advice, {
      config: (item) => ({
        url: address`tasks/v1/lists/${item.optional(parameters.raw('task'))}/tasks`,
        method: 'POST',
        body: {
          title: item.text(parameters.raw('title')),
          ...renamed(parameters.within('additionalFields'), item, TASK_FIELDS),
        },
      }),
      gives: wholeBody,
    });
  },
});
