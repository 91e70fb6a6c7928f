import { ActionError } from '../_sdk/index.ts';
import type { Statement } from './statements.ts';

const BEGIN = /^(begin|start\s+transaction)\b/i;
const END = /^(commit|end|abort|prepare\s+transaction|rollback(?!(\s+(work|transaction))?\s+to\b))\b/i;
/** Some forms of these refuse to run inside a transaction. */
const STANDS_ALONE =
  /^(vacuum|reindex|cluster|call|do|discard|(create|drop|alter)\b.*\b(concurrently|database|tablespace|subscription|system))\b/is;

export interface Transaction {
  /** Both are unset for a statement that has to run by itself. */
  begin?: string;
  end?: string;
  statements: Statement[];
}

/** Even one statement gets a transaction, so that a timeout or too many rows undoes it. */
export function toTransaction(written: Statement[]): Transaction {
  const statements = [...written];
  const begin = BEGIN.test(statements[0]?.text ?? '') ? statements.shift()?.text : undefined;
  const end = END.test(statements.at(-1)?.text ?? '') ? statements.pop()?.text : undefined;
  if (statements.length === 0)
    throw new ActionError('"sql" holds nothing to run. Each step is a transaction of its own');
  if (statements.some(({ text }) => BEGIN.test(text) || END.test(text)))
    throw new ActionError("A step's statements run as one transaction. Put another transaction in another step");
  if (statements.some(({ text }) => /^copy\b.*\b(stdin|stdout)\b/is.test(text)))
    throw new ActionError('COPY from STDIN or to STDOUT is not supported. Use INSERT or SELECT');

  const isAlone = written.length === 1 && STANDS_ALONE.test(statements[0]?.text ?? '');
  return isAlone ? { statements } : { begin: begin ?? 'begin', end: end ?? 'commit', statements };
}
