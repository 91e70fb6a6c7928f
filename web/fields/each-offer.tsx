import { Layers } from 'lucide-react';
import { useState } from 'react';
import { allowsEach } from '../../worker/workflow/each.ts';
import { useEditor, useEditorStore } from '../draft/store.ts';
import { Button } from '../ui/button.tsx';
import { readingItem, singleItemIn, templateOf } from './references.ts';
import type { TemplateContext } from './types.ts';

/** When a text reads one item of a list, the offer to run its step for every item instead. */
export function EachOffer({ text, context }: { text: string; context: TemplateContext }) {
  const store = useEditorStore();
  const node = useEditor(({ document }) => document.nodes.find(({ id }) => id === context.nodeId));
  const [declined, setDeclined] = useState<string>();
  const item = singleItemIn(text);
  if (!node || !item || node.each || context.items !== undefined || !allowsEach(node)) return null;
  const items = templateOf(item.slice(0, -1));
  if (declined === items) return null;

  const accept = () => {
    const { catalogue, edit } = store.getState();
    const fields = catalogue.get(node.type)?.input.properties;
    const changes = Object.entries(node.config)
      .filter(([key]) => fields?.[key]?.templates !== 'none')
      .map(([key, value]) => [key, readingItem(value, item)]);
    edit({ op: 'updateNode', id: node.id, set: { each: { items } }, config: Object.fromEntries(changes) });
  };

  return (
    <div role="status" className="grid gap-2 rounded-lg border border-accent/30 bg-accent/5 p-2.5 text-xs">
      <p className="wrap-anywhere">
        <b className="font-medium">{item.at(-2)}</b> is a list, and this reads only one of its items.
      </p>
      <div className="flex flex-wrap gap-1.5">
        <Button size="small" tone="primary" icon={Layers} onClick={accept}>
          Run for each item
        </Button>
        <Button size="small" onClick={() => setDeclined(items)}>
          Only this item
        </Button>
      </div>
    </div>
  );
}
