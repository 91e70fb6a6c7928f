import { defineAction, field, z } from '../_sdk/index.ts';
import { connection } from './connection.ts';
import { withDatabase } from './database.ts';
import { execute } from './execute.ts';
import { DEFAULT_ROWS, MOST_ROWS, resultSchema } from './results.ts';
import { describeStatement, toStatements } from './statements.ts';
import { toTransaction } from './transaction.ts';

export const query = defineAction({
  slug: 'query',
  label: 'Run SQL',
  description: 'Runs one or more statements on a PostgreSQL database, as one transaction',
  connection,
  input: z.object({
    sql: field
      .parts('SQL', 'sql', {
        description: 'Templates are sent as parameters, never as SQL',
        example: 'select * from orders where id = {{ trigger.body.id }}',
      })
      .nonoptional(),
    maxRows: field
      .number('Row limit', { description: 'A statement that returns more fails the step', group: 'Advanced' })
      .int()
      .min(1)
      .max(MOST_ROWS)
      .default(DEFAULT_ROWS),
  }),
  output: resultSchema.extend({
    earlier: z.array(resultSchema).optional().describe('The results of the statements before the last'),
  }),
  display: [{ as: 'table', path: 'rows' }],
  previews: { sql: (parts) => toStatements(parts).map(describeStatement).join('\n') },

  async run({ sql, maxRows }, context) {
    const transaction = toTransaction(toStatements(sql));
    const advice = 'Add a LIMIT, or raise "maxRows"';
    const bounds = { maxRows, advice, maxBytes: context.limits.valueBytes, signal: context.signal };
    const earlier = await withDatabase(context, (database) => execute(database, transaction, bounds));
    const last = earlier.pop() ?? { rows: [], count: 0 };
    return earlier.length > 0 ? { ...last, earlier } : last;
  },
});
