import { z } from '../_sdk/index.ts';

export const DEFAULT_ROWS = 10_000;
export const MOST_ROWS = 100_000;

export const rowsSchema = z.array(z.record(z.string(), z.unknown()));

export const resultSchema = z.object({
  rows: rowsSchema,
  count: z.number().describe('How many rows were returned or changed'),
});
