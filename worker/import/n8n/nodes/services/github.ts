import { textOf } from '../../expressions/template.ts';
import type { Parameters } from '../../source/parameters.ts';
import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { type Action, perItem } from '../../steps/per-item.ts';
import { type Fields, js, lacking, type Value, withFields } from '../../syntax/code.ts';
import { address, wholeBody } from './api.ts';
import { repositoryOf } from './github-repository.ts';

// Where n8n's item is the API's whole answer and no step gives as much, the step is a request on the same connection.

function contentsOf(parameters: Parameters, item: Item): Value {
  const { owner, repo } = repositoryOf(parameters, item);
  const start = address`repos/${owner}/${repo}/contents/`;
  const path = item.text(parameters.raw('filePath'));
  return start && textOf([start, js`String(${path}).split("/").filter(Boolean).map(encodeURIComponent).join("/")`]);
}

function fileAction({ parameters }: NodeContext): Action {
  const location = (item: Item) => ({
    ...repositoryOf(parameters, item),
    path: item.optional(parameters.raw('filePath')),
  });
  const reference = (item: Item) => item.optional(parameters.raw('additionalParameters.reference'));
  const commit = (item: Item) => ({
    message: item.optional(parameters.raw('commitMessage')),
    branch: item.optional(parameters.raw('additionalParameters.branch.branch')),
  });
  switch (parameters.choice('operation', ['create', 'edit', 'get', 'list'])) {
    case 'create':
      // `github/put-file` would replace a file that exists, where this has to fail.
      parameters.choice('binaryData', ['false']);
      return {
        type: 'http/request',
        config: (item) => ({
          url: contentsOf(parameters, item),
          method: 'PUT',
          body: { ...commit(item), content: js`toBase64(${item.text(parameters.raw('fileContent'))})` },
        }),
        gives: wholeBody,
      };
    case 'edit':
      return {
        type: 'github/put-file',
        config: (item) => ({
          ...location(item),
          ...commit(item),
          content: parameters.flag('binaryData')
            ? item.file(parameters.raw('binaryPropertyName'))
            : item.text(parameters.raw('fileContent')),
        }),
        gives: (output) => ({
          json: {
            content: {
              sha: js`${output}.sha`,
              html_url: js`${output}.url`,
              ...lacking('name', 'path', 'download_url'),
            },
            commit: { sha: js`${output}.commit`, ...lacking('html_url', 'message', 'author') },
          },
        }),
      };
    case 'list':
      return {
        type: 'http/request',
        config: (item) => ({ url: contentsOf(parameters, item) }),
        gives: (output) => ({ list: js`[${output}.body].flat()` }),
      };
    case 'get':
      if (!parameters.flag('asBinaryProperty', true))
        return {
          type: 'http/request',
          config: (item) => ({ url: contentsOf(parameters, item), query: { ref: reference(item) } }),
          gives: wholeBody,
        };
      return {
        type: 'github/get-file',
        config: (item) => ({ ...location(item), branch: reference(item) }),
        gives: (output, item) => ({
          json: item.json,
          binary: withFields(item.slots.binary, {
            [parameters.text('binaryPropertyName', 'data')]: js`${output}.file`,
          }),
        }),
      };
  }
}

function issueAction({ parameters }: NodeContext): Action {
  const operation = parameters.choice('operation', ['create', 'createComment', 'get']);
  const names = (rows: string, key: string, item: Item) => parameters.rows(rows).map((row) => item.text(row.raw(key)));
  function config(item: Item): Fields {
    const { owner, repo } = repositoryOf(parameters, item);
    if (operation === 'create') {
      const lists = { labels: names('labels', 'label', item), assignees: names('assignees', 'assignee', item) };
      const body = { title: item.text(parameters.raw('title')), body: item.text(parameters.raw('body')), ...lists };
      return { url: address`repos/${owner}/${repo}/issues`, method: 'POST', body };
    }
    const number = item.optional(parameters.raw('issueNumber'));
    if (operation === 'get') return { url: address`repos/${owner}/${repo}/issues/${number}` };
    const body = { body: item.text(parameters.raw('body')) };
    return { url: address`repos/${owner}/${repo}/issues/${number}/comments`, method: 'POST', body };
  }
  return { type: 'http/request', config, gives: wholeBody };
}

export default defineConverter({
  kinds: ['github'],
  convert(node) {
    node.parameters.ignore('authentication');
    const action =
      node.parameters.choice('resource', ['issue', 'file']) === 'file' ? fileAction(node) : issueAction(node);
    if (action.type === 'github/put-file')
      node.note(
        'attention',
        'It creates the file if it is missing, where n8n failed, and makes no commit when nothing changes',
      );
    return perItem(node, { ...action, connection: node.connection(['github']) });
  },
});
