import { ActionError, type Files, type KeptFile } from '../../../plugins/_sdk/index.ts';
import type { Env } from '../../store/bindings.ts';
import { createRunFile, openFile } from '../../store/files.ts';
import { deleteKeptFile, findKeptFile, type KeptFileRow, keepFile, listKeptFiles } from '../../store/kept-files.ts';
import { toIso } from '../../store/runs.ts';
import type { Slice } from '../steps/slice.ts';

/** The files that one run's steps can reach: those of its workspace. */
export function filesFor(
  env: Env,
  run: { workspaceId: string; runId: string; origin: string },
  reserve: Slice['reserve'],
): Files {
  const { workspaceId, origin } = run;

  function describe({ fileId, name, type, size, token, updatedAt }: KeptFileRow): KeptFile {
    const lastPart = name.split('/').findLast((part) => /[^.]/.test(part)) ?? 'file';
    return {
      fileId,
      name,
      type,
      size,
      url: token && `${origin}/files/${token}/${encodeURIComponent(lastPart.toWellFormed())}`,
      updatedAt: toIso(updatedAt),
    };
  }

  return {
    async create(content, about) {
      await reserve('objectCalls');
      return createRunFile(env.FILES, run, content, about);
    },

    async open({ fileId, name }) {
      await reserve('objectCalls');
      const object = await openFile(env.FILES, workspaceId, fileId);
      if (!object)
        throw new ActionError(
          `The file "${name}" does not exist. It was replaced or deleted, or cleared along with its run`,
        );
      return object.body;
    },

    kept: {
      async put(name, content, about) {
        await reserve('platformCalls');
        return describe(await keepFile(env, workspaceId, name, content, about));
      },
      async find(name) {
        await reserve('platformCalls');
        const row = await findKeptFile(env, workspaceId, name);
        return row && describe(row);
      },
      async list(range) {
        await reserve('platformCalls');
        return (await listKeptFiles(env, workspaceId, range)).map(describe);
      },
      async delete(name) {
        await reserve('platformCalls');
        await reserve('platformCalls');
        return deleteKeptFile(env, workspaceId, name);
      },
    },
  };
}
