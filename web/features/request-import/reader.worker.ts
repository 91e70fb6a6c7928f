import { draftFromCurl } from '../../../worker/workflow/requests/curl.ts';
import { draftFromOperation } from '../../../worker/workflow/requests/openapi.ts';
import { type OpenApiDocument, readOpenApi } from '../../../worker/workflow/requests/openapi-document.ts';
import { isCurlCommand, textOfFile } from '../../../worker/workflow/requests/source.ts';

// A document can take seconds to read and is large once read, so it never leaves this worker.

let document: OpenApiDocument | undefined;

const tasks = {
  async read(source: string | File) {
    const text = typeof source === 'string' ? source : await textOfFile(source);
    if (isCurlCommand(text)) return { draft: draftFromCurl(text) };
    document = await readOpenApi(text);
    return { title: document.title, operations: document.list() };
  },
  async draft({ id, include }: { id: string; include: string[] }) {
    if (!document) throw new Error('Choose a document first');
    return draftFromOperation(document, id, include);
  },
};

export type Tasks = typeof tasks;

addEventListener('message', async ({ data, ports: [reply] }: MessageEvent<{ task: keyof Tasks; input: never }>) => {
  try {
    reply?.postMessage({ result: await tasks[data.task](data.input) });
  } catch (error) {
    reply?.postMessage({ error: (error as Error).message });
  }
});
