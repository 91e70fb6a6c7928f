import type { Parameters } from '../../source/parameters.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { type Action, perItem } from '../../steps/per-item.ts';
import { type Code, type Fields, js, lacking, type Value, withFields } from '../../syntax/code.ts';
import { driveFile } from './drive-file.ts';
import { earlyVersionAction } from './drive-v1.ts';

const MOST_FILES = 10_000;
const FORMATS: Record<string, string> = {
  'text/plain': 'txt',
  'application/pdf': 'pdf',
  'text/html': 'html',
  'text/markdown': 'md',
  'text/csv': 'csv',
};

const described = (file: Code) => ({ json: driveFile(file) });

/** Without a folder, it is the top of the chosen drive. */
function folderOf(parameters: Parameters, item: Item): Value {
  const [drive, folder] = [item.optional(parameters.raw('driveId')), item.optional(parameters.raw('folderId'))];
  if (folder !== undefined && folder !== 'root') return folder;
  return drive === 'My Drive' ? undefined : drive;
}

function download(node: NodeContext): Action {
  const { parameters } = node;
  const conversion = parameters.within('options.googleFileConversion.conversion');
  const [format, ...others] = ['docs', 'sheets', 'slides', 'drawings'].flatMap(
    (kind) => conversion.text(`${kind}ToFormat`) || [],
  );
  if (format && (!Object.hasOwn(FORMATS, format) || others.some((other) => other !== format)))
    throw new Unconvertible("It converts Google's kinds of file to formats that one step here cannot");
  return {
    type: 'google-drive/download-file',
    config: (item) => ({ file: item.optional(parameters.raw('fileId')), format: format && FORMATS[format] }),
    gives(output, item) {
      const name = item.optional(parameters.raw('options.fileName'));
      const file = name ? withFields(js`${output}.file`, { name }) : js`${output}.file`;
      return {
        json: item.json,
        binary: withFields(item.slots.binary, { [parameters.text('options.binaryPropertyName', 'data')]: file }),
      };
    },
  };
}

function search({ parameters }: NodeContext): Action {
  parameters.choice('operation', ['search']);
  parameters.ignore('filter.driveId');
  const isQuery = parameters.choice('searchMethod', ['name', 'query']) === 'query';
  const kind = { all: undefined, files: 'file', folders: 'folder' }[
    parameters.choice('filter.whatToSearch', ['all', 'files', 'folders'])
  ];
  const takesAll = parameters.flag('returnAll');
  const hasMoreFields = parameters.raw('options.fields') !== undefined;
  return {
    type: 'google-drive/find-files',
    config: (item) => ({
      folder: item.optional(parameters.raw('filter.folderId')),
      [isQuery ? 'query' : 'text']: item.optional(parameters.raw('queryString')),
      kind,
      limit: takesAll ? MOST_FILES : item.value(parameters.raw('limit', 50)),
    }),
    gives: (output) => ({
      list: js`${output}.files`,
      each: (file) => (hasMoreFields ? described(file) : { json: { id: js`${file}.id`, name: js`${file}.name` } }),
    }),
  };
}

function share({ parameters }: NodeContext, file: (item: Item) => Value): Action {
  const permission = parameters.within('permissionsUi.permissionsValues');
  const role = permission.choice('role', ['reader', 'commenter', 'writer']);
  const type = permission.choice('type', ['user', 'group', 'domain', 'anyone']);
  return {
    type: 'google-drive/share-file',
    config: (item) => ({
      file: file(item),
      with: type,
      role,
      address: item.optional(permission.raw('emailAddress') ?? permission.raw('domain')),
      notify: parameters.flag('options.sendNotificationEmail', true),
    }),
    gives: () => ({ json: { kind: 'drive#permission', type, role, ...lacking('id') } }),
  };
}

function actionOf(node: NodeContext): Action {
  const { parameters } = node;
  const resource = parameters.choice('resource', ['file', 'folder', 'fileFolder']);
  if (resource === 'fileFolder') return search(node);
  const name = (item: Item, fallback?: string) => item.optional(parameters.raw('name', fallback));
  const placed = (type: string, config: (item: Item) => Fields): Action => ({
    type: `google-drive/${type}`,
    config: (item) => ({ ...config(item), folder: folderOf(parameters, item) }),
    gives: described,
  });
  parameters.ignore('options.simplifyOutput', 'options.folderColorRgb');
  if (resource === 'folder') {
    if (parameters.choice('operation', ['create', 'share']) === 'share')
      return share(node, (item) => item.optional(parameters.raw('folderNoRootId')));
    return placed('create-folder', (item) => ({ name: name(item, 'New Folder') }));
  }

  const file = (item: Item) => item.optional(parameters.raw('fileId'));
  switch (
    parameters.choice('operation', [
      'upload',
      'download',
      'createFromText',
      'move',
      'copy',
      'share',
      'update',
      'deleteFile',
    ])
  ) {
    case 'upload':
      return placed('upload-file', (item) => ({
        file: item.file(parameters.raw('inputDataFieldName')),
        name: name(item),
      }));
    case 'createFromText': {
      const convertTo = parameters.flag('options.convertToGoogleDocument') ? 'document' : undefined;
      return placed('upload-file', (item) => ({
        text: item.text(parameters.raw('content')),
        name: name(item, 'Untitled'),
        type: 'text/plain',
        convertTo,
      }));
    }
    case 'download':
      return download(node);
    case 'move':
      return {
        type: 'google-drive/move-file',
        config: (item) => ({ file: file(item), folder: folderOf(parameters, item) ?? 'root' }),
        gives: described,
      };
    case 'update':
      parameters.choice('changeFileContent', ['false', '']);
      return {
        type: 'google-drive/move-file',
        config: (item) => ({ file: file(item), name: item.optional(parameters.raw('newUpdatedFileName')) }),
        gives: described,
      };
    case 'copy':
      parameters.ignore('sameFolder');
      return placed('copy-file', (item) => ({ file: file(item), name: name(item) }));
    case 'share':
      return share(node, file);
    case 'deleteFile':
      parameters.choice('options.deletePermanently', ['false']);
      return {
        type: 'google-drive/trash-file',
        config: (item) => ({ file: file(item) }),
        gives: (output) => ({ json: { id: js`${output}.id`, success: true } }),
      };
  }
}

export default defineConverter({
  kinds: ['googleDrive'],
  convert(node) {
    node.parameters.ignore('authentication');
    const action = node.version < 3 ? earlyVersionAction(node) : actionOf(node);
    return perItem(node, { ...action, connection: node.connection(['google-drive']) });
  },
});
