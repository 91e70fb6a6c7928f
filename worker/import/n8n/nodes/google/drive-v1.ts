import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import type { Item } from '../../steps/item.ts';
import type { Action } from '../../steps/per-item.ts';
import { type Code, js, type Value, withFields } from '../../syntax/code.ts';
import { driveFile } from './drive-file.ts';

function parentIn(parents: unknown, item: Item): Value {
  const [parent, other] = [parents].flat();
  if (other) throw new Unconvertible('It puts a file in several folders');
  return item.optional(parent);
}

/** Versions 1 and 2 of Google Drive. */
export function earlyVersionAction({ parameters }: NodeContext): Action {
  const name = (item: Item) => item.optional(parameters.raw('name'));
  const gives = (file: Code) => ({ json: driveFile(file) });
  if (parameters.choice('resource', ['file', 'folder']) === 'folder') {
    parameters.choice('operation', ['create']);
    const config = (item: Item) => ({ name: name(item), folder: parentIn(parameters.raw('options.parents'), item) });
    return { type: 'google-drive/create-folder', config, gives };
  }
  if (parameters.choice('operation', ['upload', 'download']) === 'download')
    return {
      type: 'google-drive/download-file',
      config: (item) => ({ file: item.optional(parameters.raw('fileId')) }),
      gives: (output, item) => ({
        json: item.json,
        binary: withFields(item.slots.binary, { [parameters.text('binaryPropertyName', 'data')]: js`${output}.file` }),
      }),
    };
  // It asked for all of the file's details, and the item here has the same ones either way.
  parameters.ignore('resolveData');
  return {
    type: 'google-drive/upload-file',
    config: (item) => ({
      ...(parameters.flag('binaryData')
        ? { file: item.file(parameters.raw('binaryPropertyName')) }
        : { text: item.text(parameters.raw('fileContent')) }),
      name: name(item),
      folder: parentIn(parameters.raw('parents'), item),
    }),
    gives,
  };
}
