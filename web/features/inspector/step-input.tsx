import { keepPreviousData, useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import { ChevronRight, Pin } from 'lucide-react';
import { use, useMemo, useState } from 'react';
import { isTrigger, type WorkflowNode } from '../../../worker/workflow/document.ts';
import { isObject } from '../../../worker/workflow/json.ts';
import { PickTree } from '../../data-view/pick-tree.tsx';
import { PickerContext } from '../../data-view/pickable.tsx';
import { listsIn, outlineOf } from '../../data-view/shape.ts';
import { ListTables } from '../../data-view/table.tsx';
import { useEditor, useEditorStore } from '../../draft/store.ts';
import { useEvaluationQuery } from '../../fields/evaluate.ts';
import { PickingContext } from '../../fields/picking.ts';
import { templateOf } from '../../fields/references.ts';
import { contextFor, type Source, sourcesAt } from '../../fields/sources.ts';
import type { TemplateContext } from '../../fields/types.ts';
import { useCan } from '../../session/permissions.ts';
import { Button } from '../../ui/button.tsx';
import { NodeIcon } from '../../ui/node-icon.tsx';
import { preference } from '../../ui/preferences.ts';
import { Segmented } from '../../ui/segmented.tsx';

const viewPreference = preference<'tree' | 'table'>('input-view', 'tree');

/** Each open source is a request, and takes room. */
const OPEN_AT_FIRST = 3;
/** These steer the run, and their outputs are seldom read. */
const STEERING = ['flow/condition', 'flow/switch', 'flow/delay', 'flow/respond'];

interface SourceProps {
  source: Source;
  context: TemplateContext;
}

function Missing({ source: { node, path }, reason }: { source: Source; reason?: string }) {
  const { goTo } = useEditorStore().getState();
  if (node && isTrigger(node)) {
    return (
      <div className="flex items-center justify-between gap-2 text-xs text-muted">
        There is no sample yet.
        <Button size="small" onClick={() => goTo(node.id)}>
          Get a sample
        </Button>
      </div>
    );
  }
  const usual =
    path[0] === 'vars' ? 'The workspace has no variables.' : 'In that run it was skipped, or gave no value.';
  return <p className="text-xs text-muted wrap-anywhere">{reason ?? usual}</p>;
}

function SourceValue({ source, context }: SourceProps) {
  const { path, schema, node } = source;
  // Previews run code, which a guest may not. A preview's `run` is no real run, so only its names are shown.
  const isAsked = useCan('write') && path[0] !== 'run';
  const query = useEvaluationQuery(contextFor(source, context), templateOf(path));
  const { data, error, isPending } = useQuery({ ...query, enabled: isAsked, placeholderData: keepPreviousData });
  const value = isAsked ? data?.value : node?.pinned;
  const lists = useMemo(() => listsIn(value), [value]);
  const outline = useMemo(() => outlineOf(schema), [schema]);
  const asTable = viewPreference.useValue() === 'table' && lists.length > 0;
  if (isAsked && isPending) return <p className="text-xs text-muted">Loading…</p>;
  if (asTable) return <ListTables lists={lists} path={path} />;
  const isEmpty = value === undefined || (isObject(value) && Object.keys(value).length === 0);
  if (!isEmpty) return <PickTree path={path} value={value} />;
  return (
    <>
      {isAsked && <Missing source={source} reason={error?.message ?? data?.error} />}
      {typeof outline === 'object' && <PickTree path={path} value={outline} />}
    </>
  );
}

function SourceSection({ opensAtFirst, ...props }: SourceProps & { opensAtFirst: boolean }) {
  const { name, node } = props.source;
  const type = useEditor(({ catalogue }) => catalogue.get(node?.type ?? ''));
  const [chosen, setChosen] = useState<boolean>();
  const isOpen = chosen ?? opensAtFirst;
  return (
    <li className="grid grid-cols-1 gap-1">
      <button
        type="button"
        aria-expanded={isOpen}
        onClick={() => setChosen(!isOpen)}
        className="flex h-7 cursor-pointer items-center gap-1.5 rounded text-left font-medium"
      >
        <ChevronRight aria-hidden className={clsx('size-3.5 shrink-0 text-muted', isOpen && 'rotate-90')} />
        {type && <NodeIcon type={type} size="small" />}
        <span className="truncate">{name}</span>
        {node?.pinned !== undefined && <Pin role="img" aria-label="Pinned" className="size-3 shrink-0 text-accent" />}
      </button>
      {isOpen && (
        <div className="grid grid-cols-1 gap-1.5 pb-1.5">
          <SourceValue {...props} />
        </div>
      )}
    </li>
  );
}

/** What a step can read, nearest first, to be clicked or dragged into its fields. */
export function StepInput({ node }: { node: WorkflowNode }) {
  const store = useEditorStore();
  useEditor((state) => state.document);
  const isJoined = useEditor(({ document }) => document.edges.some(({ to }) => to === node.id));
  const context = { nodeId: node.id, items: node.each?.items };
  const sources = sourcesAt(store, context);
  const telling = sources.filter(
    ({ path, node }) => !['vars', 'run'].includes(path[0] ?? '') && !STEERING.includes(node?.type ?? ''),
  );
  return (
    <section aria-label="Step input" className="grid grid-cols-1 content-start gap-1">
      <div className="flex h-6 items-center justify-between">
        <h3 className="text-xs font-medium text-muted">Input</h3>
        <Segmented
          label="Show lists as"
          options={{ tree: 'Tree', table: 'Table' }}
          value={viewPreference.useValue()}
          onChange={viewPreference.set}
        />
      </div>
      <p className="text-xs text-muted">
        {isJoined ? 'Click a value, or drag it to a field.' : 'Connect this step to read the steps before it.'}
      </p>
      <PickerContext value={use(PickingContext)}>
        <ul>
          {sources.map((source) => (
            <SourceSection
              key={templateOf(source.path)}
              source={source}
              context={context}
              opensAtFirst={source.path[0] === 'trigger' || telling.slice(0, OPEN_AT_FIRST).includes(source)}
            />
          ))}
        </ul>
      </PickerContext>
    </section>
  );
}
