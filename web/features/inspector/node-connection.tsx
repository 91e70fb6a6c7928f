import { ConnectionPicker } from '../../connection-form/connection-picker.tsx';
import { useNeedsSecret } from '../../draft/needs-secret.ts';
import { useShownIssues } from '../../draft/shown-issues.ts';
import { useEditor } from '../../draft/store.ts';
import type { SectionProps } from './node-header.tsx';

export function NodeConnection({ node, edit }: SectionProps) {
  const wanted = useEditor((state) => state.catalogue.get(node.type)?.connection);
  const issues = useShownIssues();
  const needsSecret = useNeedsSecret(node);
  if (!wanted || (needsSecret === false && !node.connection)) return null;
  return (
    <div data-field="connection">
      <ConnectionPicker
        types={wanted.types}
        isRequired={needsSecret ?? wanted.required}
        value={node.connection}
        problems={issues.flatMap(({ node: id, field, message }) =>
          id === node.id && field === 'connection' ? message : [],
        )}
        onChange={(name) => edit({ op: 'updateNode', id: node.id, set: { connection: name ?? null } })}
      />
    </div>
  );
}
