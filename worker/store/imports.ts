import type { WorkflowDocument } from '../workflow/document.ts';
import type { ImportReport } from '../workflow/import-report.ts';
import { formatBytes } from '../workflow/limits.ts';
import { Refusal } from '../workflow/refusal.ts';
import type { Env } from './bindings.ts';

export interface NewWorkflow {
  id: string;
  folder?: string;
  enabled?: boolean;
  document: WorkflowDocument;
  /** Unset when there is nothing to say of it. */
  report?: ImportReport;
}

// D1 takes 100 parameters in a statement, 2 MB in a parameter and 50 statements in a request.
// So the rows travel as a few JSON lists.
const LIST_BYTES = 1_900_000;
const MOST_LISTS = 30;
const MOST_REPORT_LISTS = 8;

const INSERT = `
  insert into workflows (id, workspace_id, name, folder, enabled, revision, created_at, updated_at, document)
  select value ->> 'id', ?1, value ->> '$.document.name', value ->> 'folder', value ->> 'enabled', 1,
    value ->> 'createdAt', ?2, value -> 'document'
  from json_each(?3)`;

const INSERT_REPORTS = `
  insert into import_reports (workflow_id, report) select value ->> 'id', value -> 'report' from json_each(?1)`;

function packIntoLists(rows: string[]): string[] {
  const lists: string[][] = [];
  let room = 0;
  for (const row of rows) {
    const bytes = Buffer.byteLength(row) + 1;
    if (bytes > room) {
      lists.push([]);
      room = LIST_BYTES;
    }
    lists.at(-1)?.push(row);
    room -= bytes;
  }
  return lists.map((list) => `[${list.join(',')}]`);
}

/** Stores all of the workflows or none. They are listed afterwards in the order given. */
export async function insertWorkflows({ DB }: Env, workspaceId: string, workflows: NewWorkflow[]): Promise<void> {
  const now = Date.now();
  const rows = workflows.map(({ id, folder, enabled = true, document }, index) =>
    JSON.stringify({ id, folder, enabled, createdAt: now - index, document }),
  );
  const lists = packIntoLists(rows);
  const reports = packIntoLists(workflows.flatMap(({ id, report }) => (report ? JSON.stringify({ id, report }) : [])));
  if (lists.length > MOST_LISTS || reports.length > MOST_REPORT_LISTS) {
    const most = formatBytes(LIST_BYTES * MOST_LISTS);
    throw new Refusal('too_large', `Once converted, the workflows do not fit in ${most}. Split the file`);
  }
  await DB.batch([
    ...lists.map((list) => DB.prepare(INSERT).bind(workspaceId, now, list)),
    ...reports.map((list) => DB.prepare(INSERT_REPORTS).bind(list)),
  ]);
}
