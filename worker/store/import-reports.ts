import { eq } from 'drizzle-orm';
import type { ImportReport } from '../workflow/import-report.ts';
import type { Database } from './database.ts';
import { importReports } from './schema/import-reports.ts';

export async function findImportReport(db: Database, workflowId: string): Promise<ImportReport | undefined> {
  return (await db.select().from(importReports).where(eq(importReports.workflowId, workflowId)).get())?.report;
}

export const putImportReport = (db: Database, workflowId: string, report: ImportReport) =>
  db
    .insert(importReports)
    .values({ workflowId, report })
    .onConflictDoUpdate({ target: importReports.workflowId, set: { report } });

export const deleteImportReport = (db: Database, workflowId: string) =>
  db.delete(importReports).where(eq(importReports.workflowId, workflowId));
