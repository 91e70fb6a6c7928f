import clsx from 'clsx';
import { type Comparison, countChanges, type Diff, keyOfEdge } from '../../../worker/workflow/changes.ts';
import type { WorkflowDocument } from '../../../worker/workflow/document.ts';
import type { Catalogue } from '../../../worker/workflow/node-type.ts';
import { LongText } from '../../data-view/json-tree.tsx';
import { labelOf } from '../../graph/ids.ts';
import { Badge } from '../../ui/badge.tsx';
import { type WordedChange, wordChanges } from './field-changes.ts';

const TONES = { added: 'good', changed: 'warn', removed: 'bad' } as const;

function Side({ sign, value }: { sign: 'Before' | 'After'; value?: string }) {
  if (value === undefined) return null;
  return (
    <div className={clsx('flex gap-2 px-2 py-1', sign === 'Before' ? 'bg-bad/8' : 'bg-good/10')}>
      <span role="img" aria-label={sign} className="select-none">
        {sign === 'Before' ? '−' : '+'}
      </span>
      <LongText text={value} />
    </div>
  );
}

const MOST_FIELDS = 50;

export function FieldChanges({ fields }: { fields: WordedChange[] }) {
  return (
    <>
      {fields.slice(0, MOST_FIELDS).map(({ title, before, after }, position) => (
        <div key={position} className="grid grid-cols-1 gap-0.5">
          {title && <span className="text-xs text-muted wrap-anywhere">{title}</span>}
          <div className="overflow-hidden rounded-md font-mono text-xs">
            <Side sign="Before" value={before} />
            <Side sign="After" value={after} />
          </div>
        </div>
      ))}
      {fields.length > MOST_FIELDS && <p className="text-xs text-muted">and {fields.length - MOST_FIELDS} more</p>}
    </>
  );
}

interface ChangeProps {
  title: string;
  diff: Diff;
  fields?: WordedChange[];
}

function Change({ title, diff, fields = [] }: ChangeProps) {
  return (
    <li className="grid grid-cols-1 gap-1.5 p-2.5">
      <div className="flex items-start justify-between gap-2">
        <span className="min-w-0 font-medium wrap-anywhere">{title}</span>
        <Badge tone={TONES[diff]}>{diff}</Badge>
      </div>
      <FieldChanges fields={fields} />
    </li>
  );
}

interface ChangesProps {
  comparison: Comparison;
  after: WorkflowDocument;
  catalogue: Catalogue;
}

export function Changes({ comparison, after, catalogue }: ChangesProps) {
  const { nodes, edges, fields } = comparison;
  if (countChanges(comparison) === 0) return <p className="text-muted">No step, edge or setting differs.</p>;
  const known = [...after.nodes, ...nodes.map(({ node }) => node)];
  const labels = new Map(known.map((node) => [node.id, labelOf(node, catalogue)]));
  const nameOf = (id: string) => labels.get(id) ?? id;
  return (
    <ul aria-label="Changes" className="divide-y rounded-lg border">
      {fields.length > 0 && <Change title="The workflow's settings" diff="changed" fields={wordChanges(fields)} />}
      {nodes.map(({ node, diff, fields: changed }) => (
        <Change
          key={node.id}
          title={nameOf(node.id)}
          diff={diff}
          fields={wordChanges(changed, catalogue.get(node.type)?.input)}
        />
      ))}
      {edges.map(({ edge, diff }) => (
        <Change
          key={keyOfEdge(edge)}
          title={`${nameOf(edge.from)}${edge.port ? ` (${edge.port})` : ''} → ${nameOf(edge.to)}`}
          diff={diff}
        />
      ))}
    </ul>
  );
}
