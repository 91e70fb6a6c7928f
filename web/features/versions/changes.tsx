import clsx from 'clsx';
import type { WorkflowDocument } from '../../../worker/workflow/document.ts';
import type { Catalogue } from '../../../worker/workflow/node-type.ts';
import { LongText } from '../../data-view/json-tree.tsx';
import { type Comparison, countChanges, type Diff, keyOfEdge } from '../../graph/compare.ts';
import { labelOf } from '../../graph/ids.ts';
import { Badge } from '../../ui/badge.tsx';
import { type WordedChange, wordChanges } from './field-changes.ts';

const TONES = { added: 'good', changed: 'warn', removed: 'bad' } as const;

const ONE_LINE = 80;

function textOf(value: unknown): string {
  if (typeof value === 'string') return value;
  const json = JSON.stringify(value);
  return json.length <= ONE_LINE ? json : JSON.stringify(value, null, 2);
}

function Side({ sign, value }: { sign: 'Before' | 'After'; value: unknown }) {
  if (value === undefined) return null;
  return (
    <div className={clsx('flex gap-2 px-2 py-1', sign === 'Before' ? 'bg-bad/8' : 'bg-good/10')}>
      <span role="img" aria-label={sign} className="select-none">
        {sign === 'Before' ? '−' : '+'}
      </span>
      <LongText text={textOf(value)} />
    </div>
  );
}

export function BeforeAndAfter({ before, after }: { before: unknown; after: unknown }) {
  return (
    <div className="overflow-hidden rounded-md font-mono text-xs">
      <Side sign="Before" value={before} />
      <Side sign="After" value={after} />
    </div>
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
      {fields.map(({ title: field, before, after }, position) => (
        <div key={position} className="grid grid-cols-1 gap-0.5">
          <span className="text-xs text-muted wrap-anywhere">{field}</span>
          <BeforeAndAfter before={before} after={after} />
        </div>
      ))}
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
