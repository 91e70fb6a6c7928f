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
import { listsIn } from './shape.ts';
import { Cell, ListTables, Table } from './table.tsx';

type Display = NonNullable<NodeType['display']>[number];

type View = 'preview' | 'table' | 'json';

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
  const [chosen, setChosen] = useState<View>();
  const files = useMemo(() => filesIn(value), [value]);
  const previews = (type?.display ?? [])
    .map((display) => ({ key: `${display.as} ${display.path}`, shown: displayOf(display, value) }))
    .filter(({ shown }) => shown);
  const lists = useMemo(() => listsIn(value), [value]);
  const hasTable = lists.length > 0 && !previews.some(({ key }) => key.startsWith('table'));
  const views = {
    ...(previews.length > 0 && { preview: 'Preview' }),
    ...(hasTable && { table: 'Table' }),
    json: 'JSON',
  };
  const usual = previews.length > 0 ? 'preview' : 'json';
  const view = chosen && chosen in views ? chosen : usual;
  const copy = () => copyText(typeof value === 'string' ? value : JSON.stringify(value ?? null, null, 2));
  return (
    <section aria-label={label} className="grid min-w-0 grid-cols-1 gap-1.5">
      <div className="flex items-center gap-1 text-xs font-medium text-muted">
        <span className="flex-1">{label}</span>
        {Object.keys(views).length > 1 && (
          <Segmented label="Show as" options={views as Record<View, string>} value={view} onChange={setChosen} />
        )}
        {children}
        <IconButton size="small" label={`Copy ${label}`} icon={Copy} onClick={copy} />
      </div>
      {files.map((file) => (
        <FileView key={file.fileId} file={file} />
      ))}
      {type && CALLS_WORKFLOWS.includes(type.type) && <ChildRuns output={value} />}
      {view === 'preview' && previews.map(({ key, shown }) => <Fragment key={key}>{shown}</Fragment>)}
      {view === 'table' && <ListTables lists={lists} />}
      {view === 'json' && <JsonTree value={value} />}
    </section>
  );
}
