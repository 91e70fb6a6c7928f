import type { Stream } from '../../items/stream.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import { perItem } from '../../steps/per-item.ts';
import { js, lacking, typed, type Value } from '../../syntax/code.ts';
import { analyseFile, callModel, messagesIn } from './messages.ts';
import { modelConnection } from './models.ts';

function message(node: NodeContext): Stream {
  const { parameters } = node;
  const isSimple = parameters.flag('simplify', true);
  if (node.version >= 2) {
    parameters.choice('operation', ['response']);
    const wantsJson =
      parameters.choice('options.textFormat.textOptions.type', ['text', 'json_object']) === 'json_object';
    const gives = (text: Value) => ({
      output: [{ type: 'message', role: 'assistant', content: [{ type: 'output_text', text }] }],
      ...lacking('usage'),
    });
    return callModel(node, { type: 'openai', wantsJson, ...messagesIn(node, 'responses.values'), gives });
  }
  parameters.choice('operation', ['message']);
  function gives(content: Value): Value {
    const choice = { index: 0, message: { role: 'assistant', content }, ...lacking('finish_reason') };
    return isSimple ? choice : { choices: [choice], ...lacking('usage', 'model') };
  }
  return callModel(node, {
    type: 'openai',
    wantsJson: parameters.flag('jsonOutput'),
    ...messagesIn(node, 'messages.values'),
    gives,
  });
}

function image(node: NodeContext): Stream {
  const { parameters } = node;
  if (parameters.choice('operation', ['generate', 'analyze']) === 'analyze') {
    if (node.version >= 2)
      throw new Unconvertible('From version 2, its analysis of an image gives another kind of item');
    parameters.ignore('options.detail');
    const isSimple = parameters.flag('simplify', true);
    return analyseFile(node, 'imageUrls', {
      type: 'openai',
      gives: (content) => (isSimple ? { content } : { choices: [{ message: { content } }] }),
    });
  }
  return perItem(node, {
    type: 'ai/generate-image',
    connection: modelConnection(node, 'openai'),
    config: (item) => ({
      model: item.value(parameters.raw('model', 'dall-e-3')),
      prompt: item.text(parameters.raw('prompt')) || undefined,
      size: item.optional(parameters.raw('options.size')),
    }),
    gives: (output) => ({
      json: lacking('url'),
      binary: { [parameters.text('options.binaryPropertyOutput', 'data')]: js`${output}.image` },
    }),
  });
}

function transcribe(node: NodeContext): Stream {
  const { parameters } = node;
  if (parameters.text('operation', 'generate') !== 'transcribe')
    throw new Unconvertible('Of its work with audio, only transcribing has a counterpart here');
  return perItem(node, {
    type: 'ai/transcribe',
    connection: modelConnection(node, 'openai'),
    config: (item) => ({
      model: 'whisper-1',
      file: item.file(parameters.raw('binaryPropertyName')),
      language: item.optional(parameters.raw('options.language')),
    }),
    gives: (output) => ({ json: { text: typed('string', js`${output}.text`) } }),
  });
}

export default defineConverter({
  kinds: ['lc.openAi'],
  convert: (node) =>
    ({ text: message, image, audio: transcribe })[node.parameters.choice('resource', ['text', 'image', 'audio'])](node),
});
