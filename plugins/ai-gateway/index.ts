import { aiGateway } from '../_models/index.ts';
import { definePlugin } from '../_sdk/index.ts';
import { generateImage } from './generate-image.ts';
import { generateText } from './generate-text.ts';

export default definePlugin({
  name: 'ai-gateway',
  label: 'AI Gateway',
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2" stroke-linecap="round" stroke-linejoin="round"><path d="M10 5l2.2 5.8L18 13l-5.8 2.2L10 21l-2.2-5.8L2 13l5.8-2.2zM19 2v6M16 5h6"/></svg>',
  connections: [aiGateway],
  actions: [generateText, generateImage],
});
