import { defineConverter } from '../../steps/converter.ts';
import { drawTrigger } from '../../steps/trigger.ts';
import { noteRunForEachItem, pollPeriodOf } from '../triggers/poll-times.ts';
import { driveFile } from './drive-file.ts';

export default defineConverter({
  kinds: ['googleDriveTrigger'],
  isTrigger: true,
  convert(node) {
    const { parameters } = node;
    parameters.ignore('authentication');
    parameters.choice('triggerOn', ['specificFolder']);
    parameters.choice('options.fileType', ['all']);
    const event = parameters.choice('event', ['fileCreated', 'fileUpdated', 'folderCreated', 'folderUpdated']);
    noteRunForEachItem(node);
    return drawTrigger(node, {
      type: `trigger/google-drive/${event.endsWith('Created') ? 'new-file' : 'changed-file'}`,
      connection: node.connection(['google-drive']),
      config: {
        folder: parameters.text('folderToWatch') || undefined,
        kind: event.startsWith('folder') ? 'folder' : undefined,
        every: pollPeriodOf(node),
      },
      gives: (file) => ({ json: driveFile(file) }),
    });
  },
});
