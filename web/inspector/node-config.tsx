import { useEditor } from '../editor/store.ts';
import type { SectionProps } from './node-header.tsx';
import { SchemaForm } from './schema-form.tsx';

export function NodeConfig({ node, edit }: SectionProps) {
  const type = useEditor((state) => state.catalogue.get(node.type));
  const issues = useEditor((state) => state.issues).filter((issue) => issue.node === node.id);
  return (
    type && (
      <SchemaForm
        schema={type.input}
        values={node.config}
        issues={issues}
        onChange={(key, value) => edit({ op: 'updateNode', id: node.id, config: { [key]: value } })}
      />
    )
  );
}
