import type { PostgresError } from 'postgres';
import { ActionError } from '../_sdk/index.ts';

/** Lost connections, conflicts between transactions, too many clients, a lock not had, and a server that restarts. */
const PASSING = /^(08(?!P01)|40001|40P01|53300|55P03|57P0[1-3])/;
const SYNTAX_ERROR = '42601';

/** Whether the server itself said no, as opposed to not being heard. */
export const isServerError = (error: unknown): error is PostgresError => error instanceof Error && 'severity' in error;

/** Rewords an error of the server's, and leaves any other. `where` names the statement, when there are several. */
export function toActionError(error: unknown, where = ''): unknown {
  if (!isServerError(error)) return error;
  const { code, message, detail, hint } = error;
  const isMisplaced = code === SYNTAX_ERROR && /"\$\d+"/.test(message);
  const advice = isMisplaced ? 'A template is a value, so it cannot stand for a name or a piece of SQL' : hint;
  const said = [`${message} (${code})`, detail, advice].flatMap((part) => part?.replace(/\.$/, '') ?? []).join('. ');
  return new ActionError(`PostgreSQL refused${where}: ${said}`, { retry: PASSING.test(code), cause: error });
}
