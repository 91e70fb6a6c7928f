import { aiGateway, openAiCompatible, workersAi } from './compatible-connections.ts';
import type { ModelKind } from './provider.ts';
import { anthropic, gemini, openAi, openRouter } from './vendor-connections.ts';

export const modelConnections = [openAi, anthropic, gemini, openRouter, workersAi, openAiCompatible, aiGateway];

export const connectionsWith = (kind: ModelKind) => modelConnections.filter(({ models }) => kind in models);
