import { importCurl, importOpenApi } from '../operations/request-drafts.ts';
import { curlInput, openApiInput } from '../shapes/requests.ts';
import { defineTool } from './tool.ts';

export const requestTools = [
  defineTool({
    name: 'import_curl',
    description:
      'Gives the config of an http/request node for a curl command, and the connection that a person should make for it',
    access: 'write',
    input: curlInput,
    run: (_, input) => importCurl(input),
  }),
  defineTool({
    name: 'import_openapi',
    description: "Lists an OpenAPI document's operations, or gives the config of an http/request node for one of them",
    access: 'write',
    input: openApiInput,
    run: (_, input) => importOpenApi(input),
  }),
];
