import { defineConverter } from '../../steps/converter.ts';
import { js } from '../../syntax/code.ts';
import { callApi, renamed } from './api.ts';

const TASK_FIELDS = {
  notes: 'notes',
  due_on: 'due_on',
  assignee: 'assignee',
  completed: 'completed',
  projects: 'projects',
};

export default defineConverter({
  kinds: ['asana'],
  convert(node) {
    const { parameters } = node;
    parameters.choice('resource', ['task']);
    parameters.choice('operation', ['create']);
    parameters.ignore('authentication');
    return callApi(
      node,
      'http-bearer',
      'Give its connection the base URL https://app.asana.com and a personal access token',
      {
        config(item) {
          const data = {
            ...renamed(parameters, item, { name: 'name', workspace: 'workspace' }),
            ...renamed(parameters.within('otherProperties'), item, TASK_FIELDS),
          };
          return { url: 'api/1.0/tasks', method: 'POST', body: { data } };
        },
        gives: (output) => ({ json: js`${output}.body.data` }),
      },
    );
  },
});
