import { z } from 'zod';
import { documentSchema } from '../workflow/document.ts';
import { importReportSchema } from '../workflow/import-report.ts';

export const importedSchema = z.object({ id: z.string(), document: documentSchema, report: importReportSchema });

export type ImportedWorkflow = z.infer<typeof importedSchema>;
