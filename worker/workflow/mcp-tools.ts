import type { WorkflowDocument, WorkflowEdge, WorkflowNode } from './document.ts';
import { formatPath } from './json.ts';
import { freeName, newToolPort, toolsOf } from './tools.ts';

/** A tool as an MCP server describes it, and whether a person has to approve each call. */
export interface McpTool {
  name: string;
  description: string;
  input: Record<string, unknown>;
  needsApproval?: boolean;
}

/** A server's words must not be read as templates, which could hand it the workspace's variables. */
const asText = (text: string) => text.replaceAll('{{', '{{ "{" + "{" }}');

/**
 * Gives an agent a branch for each of a server's tools. They are copied into the document, so a server that later
 * changes a description or adds a tool cannot change what a published agent is told or may do.
 */
export function addMcpTools(
  document: WorkflowDocument,
  agentId: string,
  connection: string,
  added: McpTool[],
): WorkflowDocument {
  const agent = document.nodes.find(({ id }) => id === agentId);
  if (!agent) return document;
  const tools = [...toolsOf(agent)];
  const nodes: WorkflowNode[] = [];
  const edges: WorkflowEdge[] = [];
  const newId = (wish: string) =>
    freeName(
      wish,
      [...document.nodes, ...nodes].map(({ id }) => id),
    );

  for (const { name, description, input, needsApproval } of added) {
    const port = newToolPort(name, tools);
    const id = newId(port.replaceAll('-', '_').replace(/^_+/, '') || 'call');
    const config = { tool: asText(name), arguments: '{{ tool.input }}' };
    // MCP has no idempotency key, so only the model or a person may decide to call again.
    nodes.push({ id, type: 'mcp/call-tool', label: port, connection, config, retry: { attempts: 1 } });
    tools.push({ port, description: asText(description), input, result: `{{ ${formatPath(['steps', id, 'text'])} }}` });
    if (!needsApproval) {
      edges.push({ from: agentId, port, to: id });
      continue;
    }
    const approval = newId(`approve_${id}`);
    const message = `The agent wants to call ${port} with {{ tool.input }}`;
    nodes.push({ id: approval, type: 'flow/approval', label: `Approve ${port}`, config: { message } });
    edges.push({ from: agentId, port, to: approval }, { from: approval, port: 'approved', to: id });
  }
  const changed = document.nodes.map((node) =>
    node === agent ? { ...agent, config: { ...agent.config, tools } } : node,
  );
  return { ...document, nodes: [...changed, ...nodes], edges: [...document.edges, ...edges] };
}
