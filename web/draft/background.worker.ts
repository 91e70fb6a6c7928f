import './no-eval.ts';
import { parseDocument, settingsSchema, type WorkflowDocument } from '../../worker/workflow/document.ts';
import { type NodeType, toFieldSchema } from '../../worker/workflow/node-type.ts';
import { fileNameFor, serializeDocument } from '../../worker/workflow/serialize.ts';
import { validateDocument } from '../../worker/workflow/validate/index.ts';

// Everything in the editor that needs zod runs here, which keeps zod out of the page's own script.

let catalogue: ReadonlyMap<string, NodeType> = new Map();

const tasks = {
  setCatalogue(types: typeof catalogue): void {
    catalogue = types;
  },
  validate: (document: WorkflowDocument) => validateDocument(document, catalogue),
  parseDocument,
  toFile: (document: WorkflowDocument) => ({ text: serializeDocument(document), name: fileNameFor(document.name) }),
  describeSettings: (_: undefined) => toFieldSchema(settingsSchema, 'input'),
};

export type Tasks = typeof tasks;

addEventListener('message', ({ data, ports: [reply] }: MessageEvent<{ task: keyof Tasks; input: never }>) => {
  try {
    reply?.postMessage({ result: tasks[data.task](data.input) });
  } catch (error) {
    reply?.postMessage({ error: (error as Error).message });
  }
});
