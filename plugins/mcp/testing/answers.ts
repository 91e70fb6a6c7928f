import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { WebStandardStreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/webStandardStreamableHttp.js';
import { CfWorkerJsonSchemaValidator } from '@modelcontextprotocol/sdk/validation/cfworker';
import { z } from 'zod';

const text = (words) => ({ type: 'text', text: words });

/** A server made with the protocol's own SDK, which answers one request. `calls` gets the tools that ran. */
export function mcpServer({ isStreamed = true, calls = [] } = {}) {
  return async ({ method = 'POST', headers, body }) => {
    const server = new McpServer(
      { name: 'shop', version: '1' },
      { jsonSchemaValidator: new CfWorkerJsonSchemaValidator() },
    );
    const order = { inputSchema: { order: z.string() } };
    server.registerTool(
      'orders.find',
      {
        ...order,
        description: 'Finds an order',
        outputSchema: { total: z.number() },
        annotations: { readOnlyHint: true },
      },
      () => ({ content: [], structuredContent: { total: 12 } }),
    );
    server.registerTool('refund', { ...order, description: 'Refunds an order' }, (input) => {
      calls.push(input);
      if (input.order === 'old') return { isError: true, content: [text('Too old')] };
      return { content: [text('Refunded'), { type: 'image', data: 'AAEC', mimeType: 'image/png' }, text(input.order)] };
    });
    server.registerTool('ping', {}, () => ({ content: [text('pong')] }));
    const transport = new WebStandardStreamableHTTPServerTransport({ enableJsonResponse: !isStreamed });
    await server.connect(transport);
    const usual = { accept: 'application/json, text/event-stream', 'content-type': 'application/json' };
    const init = { method, headers: headers ?? usual, body: body && JSON.stringify(body) };
    return transport.handleRequest(new Request('https://service.test/mcp', init));
  };
}

export const answers = { 'call-tool': mcpServer(), 'list-tools': mcpServer() };
