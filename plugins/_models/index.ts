// What the model plugins, the agent and the assistant share. The `ai` SDK and its providers load with the first call.

export { askModel, streamModel } from './ask.ts';
export { readFiles, userMessage } from './attachments.ts';
export { aiGateway, openAiCompatible } from './compatible-connections.ts';
export { connectionsWith, modelConnections } from './connections.ts';
export {
  Conversation,
  describeRejection,
  type ToolCall,
  type ToolResult,
  type Turn,
  toToolResult,
} from './conversation.ts';
export { callingModel } from './errors.ts';
export { generateCompatibleImage, imageOutput, sizeField, storeImage } from './images.ts';
export { type ModelContext, modelChoices, openModel } from './provider.ts';
export { type JsonSchema, type ModelRequest, REASONING_LEVELS, requireWhole, usageSchema } from './reply.ts';
export { answerReader, hasFields } from './structured.ts';
export { agentTurn, type TurnRequest } from './turn.ts';
