import { envelopedOutput, stepNamed } from '../source/outputs.ts';
import { isReference } from '../text/references.ts';
import { loneReference, toTemplate } from '../text/templates.ts';
import { type Converter, Unconvertible } from './step.ts';

const BEFORE_A_NAME = /\b(from|join|into|update|table|order\s+by|group\s+by)\s+"?[\w.]*$/i;

const endsInsideQuotes = (sql: string) => (sql.match(/'[^']*'?|--.*/g)?.at(-1) ?? '').search(/^'[^']*$/) === 0;

export const databaseQuery: Converter = {
  convert(step) {
    step.ignore('dbSchema', 'dbTable', 'dataSourceId');
    const pieces = step.pieces('dbQuery') ?? step.pieces('query');
    if (!pieces) return { type: 'postgres/query', config: {} };
    if (loneReference(pieces))
      throw new Unconvertible('The whole query came from a reference, and data is never run as SQL');
    if (pieces.some(isReference))
      step.note('converted', 'Values are now sent as parameters, and not pasted into the SQL');

    const sql = toTemplate(pieces, (before) => {
      if (endsInsideQuotes(before)) return '""';
      if (BEFORE_A_NAME.test(before))
        step.note('attention', 'A reference seems to name a table or a column, which a value cannot. Write the name');
      return 'null';
    });
    return { type: 'postgres/query', config: { sql } };
  },
  output: ({ node }) => ({ ...envelopedOutput(node.id, 'flat'), list: `${stepNamed(node.id)}?.rows` }),
};
