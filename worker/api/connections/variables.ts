import { z } from 'zod';
import { recordAudit } from '../../auth/audit.ts';
import { database } from '../../store/database.ts';
import { mapPage } from '../../store/paging.ts';
import { toIso } from '../../store/runs.ts';
import {
  countOtherVariables,
  deleteVariable,
  listVariables,
  putVariable,
  type VariableRow,
} from '../../store/variables.ts';
import { exceedsBytes, formatBytes, limits } from '../../workflow/limits.ts';
import { Refusal } from '../../workflow/refusal.ts';
import { type Asker, route } from '../route.ts';
import { pageOf, pageQuery } from '../shapes.ts';
import { type Variable, variableSchema } from './shapes.ts';

/** What can follow `vars.` in a template. */
const NAME = /^[A-Za-z]\w{0,63}$/;

const toVariable = ({ name, value, updatedAt }: VariableRow): Variable => ({
  name,
  value: JSON.parse(value),
  updatedAt: toIso(updatedAt),
});

async function setVariable(asker: Asker, name: string, value: unknown): Promise<Variable> {
  const { env, workspaceId } = asker;
  if (!NAME.test(name)) {
    const issue = { field: 'name', message: 'Start with a letter, and use up to 64 letters, digits and _' };
    throw new Refusal('bad_request', "The variable's name is not valid", [issue]);
  }
  const row = { workspaceId, name, value: JSON.stringify(value), updatedAt: Date.now() };
  if (exceedsBytes(row.value, limits.variableBytes))
    throw new Refusal('too_large', `The value is over the limit of ${formatBytes(limits.variableBytes)}`);
  const db = database(env);
  if ((await countOtherVariables(db, workspaceId, name)) >= limits.variables)
    throw new Refusal('too_large', `A workspace holds at most ${limits.variables} variables`);
  await putVariable(db, row);
  await recordAudit(asker, 'variable.changed', name);
  return toVariable(row);
}

export const variableRoutes = [
  route({
    method: 'get',
    path: '/api/variables',
    access: 'read',
    summary: 'List the values that templates see as `vars`, by name',
    query: pageQuery,
    reply: pageOf(variableSchema),
    handle: async ({ asker: { env, workspaceId }, query }) =>
      mapPage(await listVariables(database(env), workspaceId, query), toVariable),
  }),
  route({
    method: 'put',
    path: '/api/variables/{name}',
    access: 'write',
    summary: 'Set a variable to any JSON value',
    body: z.strictObject({ value: z.unknown().refine((value) => value !== undefined, 'Give a value') }),
    reply: variableSchema,
    handle: ({ asker, params, body }) => setVariable(asker, params.name, body.value),
  }),
  route({
    method: 'delete',
    path: '/api/variables/{name}',
    access: 'write',
    summary: 'Delete a variable',
    reply: z.object({ name: z.string() }),
    async handle({ asker, env, params }) {
      if (!(await deleteVariable(database(env), asker.workspaceId, params.name)))
        throw new Refusal('not_found', `There is no variable named "${params.name}"`);
      await recordAudit(asker, 'variable.deleted', params.name);
      return params;
    },
  }),
];
