import type { Stream } from '../../items/stream.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import { perItem } from '../../steps/per-item.ts';
import { js, lacking } from '../../syntax/code.ts';
import { renamed } from '../services/api.ts';

export function uploadFile(node: NodeContext): Stream {
  const { parameters, version } = node;
  parameters.choice('operation', ['upload']);
  const options = parameters.within('options');
  const isFile = parameters.flag('binaryData') || version >= 2.2;
  const [channel, other] = [options.raw(version >= 2.2 ? 'channelId' : 'channelIds')].flat();
  if (other) throw new Unconvertible('It shares a file in several channels');
  return perItem(node, {
    type: 'slack/upload-file',
    connection: node.connection(['slack']),
    config: (item) => ({
      channel: item.optional(channel),
      file: isFile ? item.file(parameters.raw('binaryPropertyName')) : item.text(parameters.raw('fileContent')),
      ...renamed(options, item, { fileName: 'name', initialComment: 'comment', threadTs: 'threadTs' }),
    }),
    gives: (output) => ({
      json: {
        id: js`${output}.id`,
        ...lacking('name', 'title', 'permalink', 'permalink_public', 'url_private', 'url_private_download'),
      },
    }),
  });
}
