import { Unconvertible } from '../../source/unconvertible.ts';
import { defineConverter } from '../../steps/converter.ts';
import { perItem } from '../../steps/per-item.ts';
import { js } from '../../syntax/code.ts';

export default defineConverter({
  kinds: ['n8n-nodes-mcp.mcpClient'],
  convert(node) {
    const { parameters } = node;
    if (parameters.text('connectionType', 'cmd') !== 'http')
      throw new Unconvertible('Its MCP server is not reached by Streamable HTTP, which is the one transport here');
    if (parameters.text('operation', 'listTools') !== 'executeTool')
      throw new Unconvertible('Of its operations, only calling a tool is converted');
    node.note('attention', "Of the tool's result, its item has only the text, in one piece");
    return perItem(node, {
      type: 'mcp/call-tool',
      connection: node.connection(['mcp']),
      config: (item) => ({
        tool: item.optional(parameters.raw('toolName')),
        arguments: item.parsed(parameters.raw('toolParameters', '{}')),
      }),
      gives: (output) => ({ json: { result: { content: [{ type: 'text', text: js`${output}.text` }] } } }),
    });
  },
});
