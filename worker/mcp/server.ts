import { Server } from '@modelcontextprotocol/sdk/server/index.js';
import { WebStandardStreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/webStandardStreamableHttp.js';
import {
  CallToolRequestSchema,
  type CallToolResult,
  ErrorCode,
  ListToolsRequestSchema,
  McpError,
} from '@modelcontextprotocol/sdk/types.js';
import { FORMAT_GUIDE } from '../assistant/guide.ts';
import { requirePermission } from '../auth/caller.ts';
import { toErrorResponse } from '../operations/errors.ts';
import type { Requester } from '../operations/requester.ts';
import type { ApiErrorBody } from '../shapes/common.ts';
import { FORMAT } from '../workflow/document.ts';
import type { JsonObject } from '../workflow/json.ts';
import { buildingTools } from './building-tools.ts';
import { requestTools } from './request-tools.ts';
import { runningTools } from './running-tools.ts';
import { storeTools } from './store-tools.ts';
import type { Tool } from './tool.ts';
import { triggerTools } from './trigger-tools.ts';
import { RunFailed, WORKFLOW_TOOL_PREFIX, workflowTools } from './workflow-tools.ts';

const OWN_TOOLS = [...buildingTools, ...requestTools, ...runningTools, ...triggerTools, ...storeTools];

const describeTool = ({ name, description, access, isDestructive = false, inputSchema }: Tool) => ({
  name,
  description,
  inputSchema: { ...inputSchema(), type: 'object' as const },
  annotations: { readOnlyHint: access === 'read', destructiveHint: isDestructive },
});

const asResult = (value: unknown): CallToolResult => ({ content: [{ type: 'text', text: JSON.stringify(value) }] });

async function callTool(requester: Requester, name: string, input: JsonObject): Promise<CallToolResult> {
  const tools = name.startsWith(WORKFLOW_TOOL_PREFIX) ? await workflowTools(requester) : OWN_TOOLS;
  const tool = tools.find((candidate) => candidate.name === name);
  if (!tool) throw new McpError(ErrorCode.InvalidParams, `There is no tool "${name}"`);
  try {
    requirePermission(requester, tool.access);
    return asResult(await tool.call(requester, input));
  } catch (error) {
    if (error instanceof RunFailed) return { ...asResult({ error: error.message, code: 'run_failed' }), isError: true };
    const { message, ...details } = (await toErrorResponse(error).json<ApiErrorBody>()).error;
    return { ...asResult({ error: message, ...details }), isError: true };
  }
}

/** Answers one request. No session is kept, so any instance of the Worker can take the next. */
export async function serveMcp(requester: Requester, request: Request, message: unknown): Promise<Response> {
  const server = new Server(
    { name: 'runnel', title: 'Runnel', version: String(FORMAT) },
    { capabilities: { tools: {} }, instructions: FORMAT_GUIDE },
  );
  server.setRequestHandler(ListToolsRequestSchema, async () => {
    const tools = [...OWN_TOOLS, ...(await workflowTools(requester))];
    return { tools: tools.filter(({ access }) => requester.permissions.includes(access)).map(describeTool) };
  });
  server.setRequestHandler(CallToolRequestSchema, ({ params }) =>
    callTool(requester, params.name, params.arguments ?? {}),
  );

  const transport = new WebStandardStreamableHTTPServerTransport({ enableJsonResponse: true });
  await server.connect(transport);
  return transport.handleRequest(request, { parsedBody: message ?? null });
}
