import { AGENT_TYPE, DONE_PORT } from '../../../../workflow/node-type.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { Attached, NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { forOneItem } from '../../steps/loop.ts';
import { type Action, perItem } from '../../steps/per-item.ts';
import { type Fields, js, lacking, print, type Value } from '../../syntax/code.ts';
import { ask, configOf, promptOf, type Question, resultIn } from './ask.ts';
import { modelOf } from './models.ts';
import { parserOf } from './schemas.ts';
import { drawTools } from './tools.ts';

const GIVES_FILES = /^(telegram|telegramTrigger|googleDrive|formTrigger|convertToFile|lc\.chatTrigger)$/;

function memoryOf({ source, parameters }: Attached, item: Item, node: NodeContext): Fields {
  if (source.kind !== 'lc.memoryBufferWindow')
    throw new Unconvertible(`Its memory "${source.name}" is kept in a service of its own`);
  const isCustom =
    parameters.choice('sessionIdType', ['fromInput', 'customKey']) === 'customKey' || source.typeVersion < 1.2;
  const written = parameters.raw('sessionKey');
  const chat = node.conversion.workflow.nodes.find(({ kind }) => kind === 'lc.chatTrigger');
  const session = chat && item.input.upstream.has(chat.name) ? js`trigger.sessionId` : item.field('sessionId');
  return {
    key: isCustom ? item.text(written) || undefined : session,
    window: item.value(parameters.raw('contextWindowLength', 5)),
  };
}

/** An agent is shown the images that arrive with its item. */
function imagesOf(node: NodeContext, item: Item): Value {
  const followsFiles = node.conversion.mainEdges.some(
    ({ from, to }) => to === node.source && GIVES_FILES.test(from.kind),
  );
  const files =
    node.parameters.flag('options.passthroughBinaryImages', true) && followsFiles ? item.binary() : undefined;
  if (files === undefined || print(files) === '{}') return undefined;
  return js`Object.values(${files} ?? {}).filter((file) => file?.type?.startsWith("image/"))`;
}

export default defineConverter({
  kinds: ['lc.agent'],
  convert(node) {
    const { parameters } = node;
    parameters.choice('agent', ['toolsAgent', 'conversationalAgent', 'openAiFunctionsAgent']);
    parameters.ignore('needsFallback', 'hasOutputParser', 'options.enableStreaming', 'options.batching');
    const steps = parameters.flag('options.returnIntermediateSteps') ? lacking('intermediateSteps') : {};
    const question: Question = {
      model: modelOf(node),
      answer: parserOf(node),
      prompt: promptOf(node, node.source.kind === 'lc.agentTool' || node.version < 1.3),
      instructions: (item) => item.text(parameters.raw('options.systemMessage')),
      files: (item) => imagesOf(node, item),
      gives: (output) => ({ output, ...steps }),
    };
    const maxTurns = parameters.raw('options.maxIterations');
    const [tools, [memory]] = [node.attached('ai_tool'), node.attached('ai_memory')];
    if (tools.length === 0 && !memory) return ask(node, question);

    return forOneItem(node, (input) => {
      const action: Action = {
        type: AGENT_TYPE,
        connection: question.model.connection,
        port: DONE_PORT,
        retriesItself: true,
        config: (item) => ({
          ...configOf(question, item),
          prompt: question.prompt(item) || undefined,
          memory: memory && memoryOf(memory, item, node),
          maxTurns: item.optional(maxTurns),
        }),
        gives: (output) => ({ json: question.gives(resultIn(output, question)) }),
      };
      const answered = perItem(node, action, input);
      const { drawing } = node.conversion;
      const step = drawing.find(node.id);
      if (step && tools.length > 0) drawing.configure(step, { tools: drawTools(node, tools, input) });
      return answered;
    });
  },
});
