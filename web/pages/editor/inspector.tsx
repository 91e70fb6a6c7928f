import { useEditor } from '../../draft/store.ts';
import { EdgeInspector, GroupInspector, NoteInspector } from '../../features/inspector/selection-inspectors.tsx';
import { WorkflowInspector } from '../../features/inspector/workflow-inspector.tsx';
import { partsOf } from '../../graph/ids.ts';
import { onDemand } from '../../ui/on-demand.tsx';
import { Loading } from '../../ui/states.tsx';

/** It brings the fields and their text editor. */
export const loadNodeInspector = () => import('./node-inspector.tsx');
const NodeInspector = onDemand(async () => (await loadNodeInspector()).NodeInspector, <Loading />);
const ReadOnlyInspector = onDemand(
  async () => (await import('./read-only-inspector.tsx')).ReadOnlyInspector,
  <Loading />,
);

const ImportChecklist = onDemand(async () => (await import('../../features/transfer/checklist.tsx')).ImportChecklist);

/** The settings of whatever is selected, or of the workflow. */
export function Inspector() {
  const document = useEditor((state) => state.document);
  const selection = useEditor((state) => state.selection);
  if (useEditor((state) => state.isReadOnly)) return <ReadOnlyInspector />;
  const parts = partsOf(document, selection);
  const [[node], [edge], [note]] = [parts.nodes, parts.edges, parts.notes];
  if (selection.size > 1) return <GroupInspector {...parts} />;
  if (node) return <NodeInspector key={node.id} node={node} />;
  if (note) return <NoteInspector key={note.id} note={note} />;
  if (edge) return <EdgeInspector edge={edge} />;
  return (
    <>
      <ImportChecklist />
      <WorkflowInspector />
    </>
  );
}
