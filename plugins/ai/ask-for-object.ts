import {
  answerReader,
  askModel,
  type JsonSchema,
  type ModelRequest,
  requireWhole,
  userMessage,
} from '../_models/index.ts';
import { type ActionContext, ActionError, type FileReference } from '../_sdk/index.ts';

interface Question extends Omit<ModelRequest, 'messages' | 'schema'> {
  text?: string;
  files?: FileReference[];
}

/** Has a model do `task` with a text and files, and gives its answer, checked against the schema. */
export async function askForObject(context: ActionContext, task: string, schema: JsonSchema, question: Question) {
  const { text = '', files, instructions, ...settings } = question;
  if (text.trim() === '' && !files?.length) throw new ActionError('There is nothing to read. Give "text" or "files"');
  const read = await answerReader(schema, context.limits.valueDepth);
  // Some compatible servers ignore the response format, so the model is told of the schema too.
  const format = `Answer with JSON alone, which follows this JSON Schema: ${JSON.stringify(schema)}`;
  const reply = await askModel(context, {
    ...settings,
    instructions: [task, instructions, format].filter(Boolean).join('\n\n'),
    messages: [await userMessage(text, files, context.files)],
    schema,
  });
  requireWhole(reply);
  return { object: read(reply.text), model: reply.model, usage: reply.usage };
}
