import { useState } from 'react';
import type { ExportedProject } from '../../../worker/workflow/code-export.ts';
import { Disclosure } from '../../ui/disclosure.tsx';
import { Select } from '../../ui/field.tsx';
import { Source } from './source.tsx';

function groupOf(path: string): string {
  if (path.startsWith('plugins/')) return 'Plugins';
  return path.startsWith('runtime/') ? 'Runtime' : 'This workflow';
}

export function ProjectFiles({ project: { files, main, notes } }: { project: ExportedProject }) {
  const [chosen, setChosen] = useState<string>();
  const file = files.find(({ path }) => path === chosen) ?? files.find(({ path }) => path === main);
  const groups = Map.groupBy(files, ({ path }) => groupOf(path));
  return (
    <>
      <Select
        aria-label="File"
        className="shrink-0"
        value={file?.path}
        onChange={(event) => setChosen(event.target.value)}
      >
        {[...groups].map(([label, members]) => (
          <optgroup key={label} label={label}>
            {members.map(({ path }) => (
              <option key={path}>{path}</option>
            ))}
          </optgroup>
        ))}
      </Select>
      {file && <Source key={file.path} label="Code" text={file.text} isScript={/\.(ts|js|jsonc?)$/.test(file.path)} />}
      {notes.length > 0 && (
        <Disclosure title="Left for you to connect" summary={String(notes.length)}>
          <ul className="grid max-h-40 list-disc gap-1 overflow-y-auto pl-5 text-muted wrap-anywhere">
            {notes.map((note) => (
              <li key={note}>{note}</li>
            ))}
          </ul>
        </Disclosure>
      )}
    </>
  );
}
