import { textOf } from '../../expressions/template.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { type Action, perItem } from '../../steps/per-item.ts';
import { type Code, js, type Value } from '../../syntax/code.ts';

function update(node: NodeContext, document: (item: Item) => Value): Action {
  const rows = node.parameters.rows('actionsUi.actionFields');
  for (const row of rows) row.choice('object', ['text']);
  const actions = new Set(rows.map((row) => row.text('action')));
  const gives = (output: Code) => ({ json: { documentId: js`${output}.id` } });
  if (actions.size === 1 && actions.has('insert')) {
    const text = (item: Item) => textOf(rows.map((row) => item.text(row.raw('text'))));
    return {
      type: 'google-docs/append-text',
      config: (item) => ({ document: document(item), text: text(item) || undefined }),
      gives,
    };
  }
  if (actions.size !== 1 || !actions.has('replaceAll'))
    throw new Unconvertible('It mixes kinds of change that no one step here makes');
  node.note('converted', 'The text to replace now has to match in case');
  const replacements = (item: Item) =>
    Object.fromEntries(rows.map((row) => [row.text('text'), item.text(row.raw('replaceText'))]));
  return {
    type: 'google-docs/replace-text',
    config: (item) => ({ document: document(item), replacements: replacements(item) }),
    gives,
  };
}

function actionOf(node: NodeContext): Action {
  const { parameters } = node;
  const document = (item: Item) => item.optional(parameters.raw('documentURL'));
  parameters.choice('simple', ['true']);
  switch (parameters.choice('operation', ['create', 'get', 'update'])) {
    case 'get':
      return {
        type: 'google-docs/get-document',
        config: (item) => ({ document: document(item) }),
        gives: (output) => ({ json: { documentId: js`${output}.id`, content: js`${output}.text` } }),
      };
    case 'update':
      return update(node, document);
    case 'create':
      parameters.ignore('driveId');
      // Only Drive's own step can make a document inside a folder.
      return {
        type: 'google-drive/upload-file',
        config(item) {
          const folder = item.optional(parameters.raw('folderId'));
          return {
            text: ' ',
            name: item.optional(parameters.raw('title')),
            folder: folder === 'default' ? undefined : folder,
            convertTo: 'document',
          };
        },
        gives: (output) => ({ json: { id: js`${output}.id`, name: js`${output}.name`, mimeType: js`${output}.type` } }),
      };
  }
}

export default defineConverter({
  kinds: ['googleDocs'],
  convert(node) {
    node.parameters.ignore('authentication');
    const action = actionOf(node);
    const [service = ''] = action.type.split('/');
    // The credential was for Docs, so a step of Drive gets a connection under another name.
    const owner = service === 'google-docs' ? node.source : { ...node.source, credentials: {} };
    return perItem(node, { ...action, connection: node.connection([service], owner) });
  },
});
