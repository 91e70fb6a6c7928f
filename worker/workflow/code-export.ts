import { z } from 'zod';

export const EXPORT_TARGETS = { node: 'Node', cloudflare: 'Cloudflare Workflows', 'workflow-sdk': 'Workflow SDK' };

export type ExportTarget = keyof typeof EXPORT_TARGETS;

/** A workflow as a TypeScript project. */
export const exportedProjectSchema = z
  .object({
    /** Safe as the name of a folder or a package. */
    name: z.string(),
    /** The path of the workflow's own file. */
    main: z.string(),
    files: z.array(z.object({ path: z.string(), text: z.string() })),
    /** The code that each node became. */
    nodes: z.array(z.object({ id: z.string(), code: z.string() })),
    /** What works differently from Runnel, or is left for the reader to connect. */
    notes: z.array(z.string()),
  })
  .meta({ id: 'ExportedProject' });

export type ExportedProject = z.infer<typeof exportedProjectSchema>;
