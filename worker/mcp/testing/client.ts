import { exports } from 'cloudflare:workers';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { ORIGIN } from '../../testing/app.ts';

export const toWorker = (url, init) => exports.default.fetch(new Request(url, init));

/** The official client, connected to the Worker. `call` gives a tool's JSON, and `isError` beside it on a failure. */
export async function connectClient({ headers, authProvider }) {
  const client = new Client({ name: 'test', version: '1' });
  const options = { fetch: toWorker, requestInit: { headers }, authProvider };
  await client.connect(new StreamableHTTPClientTransport(new URL('/mcp', ORIGIN), options));
  return {
    tools: async () => (await client.listTools()).tools,
    async call(name, input = {}) {
      const { content, isError } = await client.callTool({ name, arguments: input });
      return { ...JSON.parse(content[0].text), ...(isError && { isError }) };
    },
  };
}
