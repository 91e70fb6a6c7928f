import { createTwoFilesPatch } from 'diff';
import type { WorkflowDocument } from '../../worker/workflow/document.ts';
import type { Issue } from '../../worker/workflow/issues.ts';
import { serializeDocument } from '../../worker/workflow/serialize.ts';
import type { Session } from './command.ts';

/** What became of one file in a pull or a push. */
export interface Item {
  file: string;
  id?: string;
  status: 'created' | 'updated' | 'unchanged' | 'kept' | 'conflict' | 'invalid';
  renamedFrom?: string;
  message?: string;
  diff?: string;
  version?: number;
  warnings?: Issue[];
}

export function report({ say }: Session, items: Item[]) {
  for (const { file, renamedFrom, status, message, diff, version, warnings = [] } of items) {
    const notes = [file, renamedFrom && `renamed from ${renamedFrom}`, version && `published as version ${version}`];
    say(`${status.padEnd(9)} ${notes.filter(Boolean).join(', ')}${message ? `: ${message}` : ''}`);
    for (const warning of warnings) say(`  warning: ${warning.node ? `${warning.node}: ` : ''}${warning.message}`);
    if (diff) say(diff);
  }
  return { result: { items }, isNegative: items.some(({ status }) => status === 'conflict' || status === 'invalid') };
}

export const diffOf = (file: string, from: WorkflowDocument | undefined, to: WorkflowDocument) =>
  createTwoFilesPatch(`instance/${file}`, file, from ? serializeDocument(from) : '', serializeDocument(to)).replace(
    /^=+\n/,
    '',
  );
