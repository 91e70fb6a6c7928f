import { Copy } from 'lucide-react';
import { Fragment, type ReactNode, useMemo, useState } from 'react';
import { isObject, valueAt } from '../../worker/workflow/json.ts';
import type { NodeType } from '../../worker/workflow/node-type.ts';
import { IconButton } from '../ui/button.tsx';
import { copyText } from '../ui/code-block.tsx';
import { Segmented } from '../ui/segmented.tsx';
import { ChildRuns } from './child-runs.tsx';
import { JsonTree } from './json-tree.tsx';
import { FileView, Picture, Video, WebLink } from './media.tsx';
import { filesIn, webUrlOf } from './references.ts';
import { Cell, Table } from './table.tsx';

type Display = NonNullable<NodeType['display']>[number];

const CARD_FIELDS = 20;
const CALLS_WORKFLOWS = ['flow/run-workflow', 'flow/run-sequence'];

const Card = ({ fields }: { fields: Record<string, unknown> }) => (
  <dl className="grid grid-cols-[fit-content(40%)_1fr] gap-x-3 gap-y-1 rounded-lg border p-2.5 text-xs wrap-anywhere">
    {Object.entries(fields)
      .slice(0, CARD_FIELDS)
      .map(([name, value]) => (
        <Fragment key={name}>
          <dt className="text-muted">{name}</dt>
          <dd>
            <Cell value={value} />
          </dd>
        </Fragment>
      ))}
  </dl>
);

/** Nothing, where the value is not what the hint expects. */
function displayOf({ as, path }: Display, output: unknown): ReactNode {
  const value = valueAt(output, path?.split('.') ?? []);
  if (as === 'table') return Array.isArray(value) && value.length > 0 && <Table items={value} />;
  if (as === 'card') return isObject(value) && <Card fields={value} />;
  const url = webUrlOf(value);
  if (!url || as === 'link') return url && <WebLink url={url} />;
  return as === 'image' ? <Picture url={url} name="The step's image" /> : <Video url={url} />;
}

interface ValueSectionProps {
  label: string;
  value: unknown;
  /** The type of the node whose output this is. Its hints say what to show as more than JSON. */
  type?: NodeType;
  /** More controls, beside Copy. */
  children?: ReactNode;
}

export function ValueSection({ label, value, type, children }: ValueSectionProps) {
  const [view, setView] = useState<'preview' | 'json'>('preview');
  const files = useMemo(() => filesIn(value), [value]);
  const previews = (type?.display ?? [])
    .map((display) => ({ key: `${display.as} ${display.path}`, shown: displayOf(display, value) }))
    .filter(({ shown }) => shown);
  const showsPreviews = previews.length > 0 && view === 'preview';
  const copy = () => copyText(typeof value === 'string' ? value : JSON.stringify(value ?? null, null, 2));
  return (
    <section aria-label={label} className="grid min-w-0 grid-cols-1 gap-1.5">
      <div className="flex items-center gap-1 text-xs font-medium text-muted">
        <span className="flex-1">{label}</span>
        {previews.length > 0 && (
          <Segmented label="Show as" options={{ preview: 'Preview', json: 'JSON' }} value={view} onChange={setView} />
        )}
        {children}
        <IconButton size="small" label={`Copy ${label}`} icon={Copy} onClick={copy} />
      </div>
      {files.map((file) => (
        <FileView key={file.fileId} file={file} />
      ))}
      {type && CALLS_WORKFLOWS.includes(type.type) && <ChildRuns output={value} />}
      {showsPreviews ? (
        previews.map(({ key, shown }) => <Fragment key={key}>{shown}</Fragment>)
      ) : (
        <JsonTree value={value} />
      )}
    </section>
  );
}
