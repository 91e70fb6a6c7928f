import { defineConverter } from '../../steps/converter.ts';
import { address, callApi, renamed, wholeBody } from './api.ts';

const TASK_FIELDS = {
  content: 'content',
  status: 'status',
  priority: 'priority',
  tags: 'tags',
  assignees: 'assignees',
};

export default defineConverter({
  kinds: ['clickUp'],
  convert(node) {
    const { parameters } = node;
    parameters.choice('resource', ['task']);
    parameters.choice('operation', ['create']);
    // A list's id is unique, so the places above it only served to choose it.
    parameters.ignore('authentication', 'team', 'space', 'folderless', 'folder');
    const advice =
      'Give its connection the base URL https://api.clickup.com, the header Authorization and a personal token';
    return callApi(node, 'http-header', advice, {
      config: (item) => ({
        url: address`api/v2/list/${item.optional(parameters.raw('list'))}/task`,
        method: 'POST',
        body: {
          name: item.text(parameters.raw('name')),
          ...renamed(parameters.within('additionalFields'), item, TASK_FIELDS),
        },
      }),
      gives: wholeBody,
    });
  },
});
