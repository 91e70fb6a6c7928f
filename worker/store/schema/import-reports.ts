import { sqliteTable, text } from 'drizzle-orm/sqlite-core';
import type { ImportReport } from '../../workflow/import-report.ts';
import { workflowId } from './workflows.ts';

/** What an import left to do. A workflow has a row until someone dismisses its checklist. */
export const importReports = sqliteTable('import_reports', {
  workflowId: workflowId().primaryKey(),
  report: text({ mode: 'json' }).$type<ImportReport>().notNull(),
});
