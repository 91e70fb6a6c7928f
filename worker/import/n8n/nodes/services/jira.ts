import { defineConverter } from '../../steps/converter.ts';
import { callApi, renamed, wholeBody } from './api.ts';

export default defineConverter({
  kinds: ['jira'],
  convert(node) {
    const { parameters } = node;
    parameters.choice('jiraVersion', ['cloud']);
    parameters.choice('resource', ['issue']);
    parameters.choice('operation', ['create']);
    const more = parameters.within('additionalFields');
    if (!parameters.has('project') || !parameters.has('issueType'))
      node.note('setup', 'Give the ids of the project and the issue type in the body');
    return callApi(
      node,
      'http-basic',
      "Give its connection the site's URL, a user's email and an API token as the password",
      {
        config(item) {
          const byId = (parameter: unknown) =>
            item.optional(parameter) === undefined ? undefined : { id: item.text(parameter) };
          const fields = {
            project: byId(parameters.raw('project')),
            issuetype: byId(parameters.raw('issueType')),
            summary: item.text(parameters.raw('summary')),
            priority: byId(more.raw('priority')),
            assignee: byId(more.raw('assignee')),
            ...renamed(more, item, { description: 'description', labels: 'labels' }),
          };
          return { url: 'rest/api/2/issue', method: 'POST', body: { fields } };
        },
        gives: wholeBody,
      },
    );
  },
});
