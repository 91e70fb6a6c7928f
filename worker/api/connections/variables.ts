import { z } from 'zod';
import { recordAudit } from '../../auth/audit.ts';
import type { Requester } from '../../operations/requester.ts';
import { pageOf, pageQuery } from '../../shapes/common.ts';
import { type Variable, variableSchema } from '../../shapes/connections.ts';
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
import { route } from '../routing/route.ts';

/** What can follow `vars.` in a template. */
const NAME = /^[A-Za-z]\w{0,63}$/;

const toVariable = ({ name, value, updatedAt }: VariableRow): Variable => ({
  name,
  value: JSON.parse(value),
  updatedAt: toIso(updatedAt),
});

async function setVariable(requester: Requester, name: string, value: unknown): Promise<Variable> {
  const { env, workspaceId } = requester;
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
  await recordAudit(requester, 'variable.changed', name);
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
    handle: async ({ requester: { env, workspaceId }, query }) =>
      mapPage(await listVariables(database(env), workspaceId, query), toVariable),
  }),
  route({
    method: 'put',
    path: '/api/variables/{name}',
    access: 'write',
    summary: 'Set a variable to any JSON value',
    body: z.strictObject({ value: z.unknown().refine((value) => value !== undefined, 'Give a value') }),
    reply: variableSchema,
    handle: ({ requester, params, body }) => setVariable(requester, params.name, body.value),
  }),
  route({
    method: 'delete',
    path: '/api/variables/{name}',
    access: 'write',
    summary: 'Delete a variable',
    reply: z.object({ name: z.string() }),
    async handle({ requester, env, params }) {
      if (!(await deleteVariable(database(env), requester.workspaceId, params.name)))
        throw new Refusal('not_found', `There is no variable named "${params.name}"`);
      await recordAudit(requester, 'variable.deleted', params.name);
      return params;
    },
  }),
];
