import { definePlugin } from '../_sdk/index.ts';
import { callTool, listTools } from './actions.ts';
import { connection } from './connection.ts';

export default definePlugin({
  name: 'mcp',
  label: 'MCP',
  keywords: ['model context protocol', 'mcp client'],
  icon: '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="#000" stroke-width="2" stroke-linecap="round" stroke-linejoin="round"><path d="M9 2v5M15 2v5M6 7h12v5a6 6 0 0 1-12 0zM12 18v4"/></svg>',
  connections: [connection],
  actions: [callTool, listTools],
});
