import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { WorkflowDocument } from '../../../worker/workflow/document.ts';
import { buildGraph, loopsAround } from '../../../worker/workflow/graph.ts';
import { addMcpTools, type McpTool } from '../../../worker/workflow/mcp-tools.ts';
import type { Catalogue } from '../../../worker/workflow/node-type.ts';
import { api, type Page } from '../../api/client.ts';
import { ConnectionPicker } from '../../connection-form/connection-picker.tsx';
import { useEditorStore } from '../../draft/store.ts';
import { tidyPositions } from '../../graph/layout.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog, DialogActions } from '../../ui/dialog.tsx';
import { Select } from '../../ui/field.tsx';
import { Row, Rows } from '../../ui/section.tsx';
import { LoadFailed, Loading, Notice } from '../../ui/states.tsx';
import { countOf } from '../../ui/words.ts';

const USES = { none: 'Leave out', approval: 'Needs approval', free: 'No approval' };
type Use = keyof typeof USES;

async function listTools(connection: string | undefined): Promise<McpTool[]> {
  const request = { type: 'mcp/call-tool', field: 'tool', connection };
  return (await api<Page<{ details: McpTool }>>('POST', '/options', request)).items.map(({ details }) => details);
}

/** Lays an agent's tools out afresh under it, and moves nothing else. */
function withToolsTidied(document: WorkflowDocument, agentId: string, catalogue: Catalogue): WorkflowDocument {
  const { order, vertices } = buildGraph(document);
  const agent = vertices.get(agentId);
  const places = tidyPositions(document, catalogue);
  const [tidy, actual] = [places.get(agentId), agent?.node.position];
  if (!agent || !tidy || !actual) return document;
  const inTools = new Set(order.filter((vertex) => loopsAround(vertex).includes(agent)).map(({ id }) => id));
  const nodes = document.nodes.map((node) => {
    const place = inTools.has(node.id) && places.get(node.id);
    return place ? { ...node, position: { x: place.x - tidy.x + actual.x, y: place.y - tidy.y + actual.y } } : node;
  });
  return { ...document, nodes };
}

/** Chooses among a server's tools, and gives the agent a branch for each. */
export function McpToolsDialog({ agentId, onClose }: { agentId: string; onClose(): void }) {
  const store = useEditorStore();
  const [connection, setConnection] = useState<string>();
  const [uses, setUses] = useState(new Map<string, Use>());
  const listed = useQuery({
    queryKey: ['mcp-tools', connection],
    queryFn: () => listTools(connection),
    enabled: connection !== undefined,
  });
  const chosen = (listed.data ?? []).flatMap((tool) => {
    const use = uses.get(tool.name) ?? 'none';
    return use === 'none' ? [] : { ...tool, needsApproval: use === 'approval' };
  });

  function chooseConnection(name: string | undefined) {
    setConnection(name);
    setUses(new Map());
  }

  function add() {
    const { document, catalogue, edit } = store.getState();
    if (
      connection &&
      edit({
        op: 'replaceDocument',
        document: withToolsTidied(addMcpTools(document, agentId, connection, chosen), agentId, catalogue),
      })
    )
      onClose();
  }

  return (
    <Dialog
      title="Add tools from an MCP server"
      description="Each becomes a branch that you can change."
      onClose={onClose}
    >
      <ConnectionPicker types={['mcp']} isRequired value={connection} onChange={chooseConnection} />
      {listed.isLoading && <Loading />}
      {listed.error && <LoadFailed error={listed.error} retry={listed.refetch} />}
      {listed.data?.length === 0 && <Notice title="This server has no tools" />}
      {Boolean(listed.data?.length) && (
        <Rows label="Tools">
          {listed.data?.map(({ name, description }) => (
            <Row key={name} title={name} detail={<span className="line-clamp-3">{description}</span>}>
              <Select
                aria-label={name}
                value={uses.get(name) ?? 'none'}
                onChange={({ target }) => setUses(new Map(uses).set(name, target.value as Use))}
              >
                {Object.entries(USES).map(([use, label]) => (
                  <option key={use} value={use}>
                    {label}
                  </option>
                ))}
              </Select>
            </Row>
          ))}
        </Rows>
      )}
      <DialogActions>
        <Button onClick={onClose}>Cancel</Button>
        <Button tone="primary" disabled={chosen.length === 0} onClick={add}>
          Add {countOf(chosen.length, 'tool')}
        </Button>
      </DialogActions>
    </Dialog>
  );
}
