import { aiGateway, modelConnections } from '../_models/index.ts';
import { definePlugin } from '../_sdk/index.ts';
import { classify } from './classify.ts';
import { embed } from './embed.ts';
import { extract } from './extract.ts';
import { generateImage } from './generate-image.ts';
import { generateText } from './generate-text.ts';
import { transcribe } from './transcribe.ts';

export default definePlugin({
  name: 'ai',
  label: 'AI',
  keywords: ['llm', 'model', 'openai', 'gpt', 'chatgpt', 'anthropic', 'claude', 'gemini', 'ollama', 'openrouter'],
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2" stroke-linecap="round" stroke-linejoin="round"><path d="M12 3l2.4 6.6L21 12l-6.6 2.4L12 21l-2.4-6.6L3 12l6.6-2.4z"/></svg>',
  connections: modelConnections.filter((type) => type !== aiGateway),
  actions: [generateText, extract, classify, embed, transcribe, generateImage],
});
