import { Plus, X } from 'lucide-react';
import { isTrigger } from '../../../worker/workflow/document.ts';
import { portsOf } from '../../../worker/workflow/node-type.ts';
import { useEditor, useEditorStore } from '../../draft/store.ts';
import { edgeKey, edgeOf, labelOf } from '../../graph/ids.ts';
import { Badge } from '../../ui/badge.tsx';
import { Button, IconButton } from '../../ui/button.tsx';
import { Disclosure } from '../../ui/disclosure.tsx';
import { Menu } from '../../ui/menu.tsx';
import type { SectionProps } from './node-header.tsx';
import { StepLink } from './selection-inspectors.tsx';

function PortEdges({ node: { id }, port, edit }: SectionProps & { port: string }) {
  const store = useEditorStore();
  const { document, catalogue } = store.getState();
  const edges = document.edges.filter((edge) => edge.from === id && (edge.port ?? '') === port);
  const targets = () =>
    document.nodes
      .filter((other) => other.id !== id && !isTrigger(other) && !edges.some(({ to }) => to === other.id))
      .map((other) => ({
        label: `${labelOf(other, catalogue)} (${other.id})`,
        onSelect: () => edit({ op: 'addEdge', edge: edgeOf(id, port, other.id) }),
      }));
  return (
    <fieldset aria-label={port ? `Port ${port}` : 'Following steps'} className="grid min-w-0 grid-cols-1 gap-1">
      {port && <Badge className="w-fit">{port}</Badge>}
      {edges.map((edge) => (
        <div key={edgeKey(edge)} className="-ml-1.5 grid grid-cols-[minmax(0,1fr)_auto] items-center">
          <StepLink id={edge.to} />
          <IconButton
            size="small"
            label={`Disconnect ${edge.to}`}
            icon={X}
            onClick={() => edit({ op: 'removeEdge', edge })}
          />
        </div>
      ))}
      <div className="flex gap-1.5">
        <Button size="small" icon={Plus} onClick={() => store.setState({ picking: { kind: 'after', from: id, port } })}>
          New step
        </Button>
        <Menu
          label="Connect to"
          size="small"
          align="start"
          items={() => [{ heading: 'Steps that can follow' }, ...targets()]}
        >
          Connect to…
        </Menu>
      </div>
    </fieldset>
  );
}

/** A step's outgoing edges as a form, for the keyboard and for small screens. */
export function NextSteps({ node, edit }: SectionProps) {
  const document = useEditor((state) => state.document);
  const catalogue = useEditor((state) => state.catalogue);
  const used = document.edges.filter(({ from }) => from === node.id).map(({ port = '' }) => port);
  const ports = new Set([...portsOf(node, catalogue.get(node.type)), ...used]);
  return (
    <Disclosure title="What follows" summary={used.length === 0 ? 'Nothing' : `${used.length} connected`}>
      {[...ports].map((port) => (
        <PortEdges key={port} node={node} port={port} edit={edit} />
      ))}
    </Disclosure>
  );
}
