import type { z } from 'zod';
import type { curlInput, openApiInput } from '../shapes/requests.ts';

// Few requests need these readers, so they load on demand.

export async function importCurl({ command }: z.output<typeof curlInput>) {
  const { draftFromCurl } = await import('../workflow/requests/curl.ts');
  return draftFromCurl(command);
}

/** Gives the step for one operation, or without one lists them all. */
export async function importOpenApi({ document: source, operation, include }: z.output<typeof openApiInput>) {
  const { readOpenApi } = await import('../workflow/requests/openapi-document.ts');
  const { draftFromOperation } = await import('../workflow/requests/openapi.ts');
  const document = await readOpenApi(source);
  return operation === undefined ? { operations: document.list() } : draftFromOperation(document, operation, include);
}
