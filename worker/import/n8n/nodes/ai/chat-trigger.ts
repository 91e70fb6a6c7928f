import { valueAt } from '../../../../workflow/json.ts';
import { defineConverter } from '../../steps/converter.ts';
import { drawTrigger } from '../../steps/trigger.ts';
import { js, lacking, typed } from '../../syntax/code.ts';

export default defineConverter({
  kinds: ['lc.chatTrigger'],
  isTrigger: true,
  convert(node) {
    const { parameters } = node;
    parameters.choice('mode', ['hostedChat']);
    parameters.choice('options.responseMode', ['lastNode', 'streaming']);
    const isOpen = parameters.choice('authentication', ['none', 'n8nUserAuth']) === 'none';
    parameters.ignore(
      'options.customCss',
      'options.inputPlaceholder',
      'options.subtitle',
      'options.loadPreviousSession',
      'options.allowedOrigins',
      'options.allowedFilesMimeTypes',
    );
    // A memory that hangs from the trigger only refills n8n's own chat window.
    for (const memory of node.attached('ai_memory')) memory.parameters.ignore(...Object.keys(memory.source.parameters));
    const files = parameters.flag('options.allowFileUploads');
    const isPublic = parameters.flag('public');
    if (isPublic)
      node.note('attention', "The chat has a new address, and Runnel's look. Change the links that lead to it");
    return drawTrigger(node, {
      type: 'trigger/chat',
      config: {
        title: parameters.text('options.title') || undefined,
        greeting: parameters.text('initialMessages') || undefined,
        access: isPublic && isOpen ? 'public' : 'members',
        files: files || undefined,
      },
      gives: (payload) => ({
        json: {
          sessionId: typed('string', js`${payload}.sessionId`),
          action: 'sendMessage',
          chatInput: typed('string', js`${payload}.message`),
          ...(files && lacking('files')),
        },
        binary: files ? js`Object.fromEntries(${payload}.files.map((file, at) => ["data" + at, file]))` : undefined,
      }),
      pin: ([first]) => ({
        sessionId: valueAt(first, ['sessionId']),
        message: valueAt(first, ['chatInput']),
        files: [],
      }),
    });
  },
});
