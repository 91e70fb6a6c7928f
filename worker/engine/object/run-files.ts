import { ActionError, type Files, type KeptFile } from '../../../plugins/_sdk/index.ts';
import type { Env } from '../../store/bindings.ts';
import { createRunFile, openFile } from '../../store/files.ts';
import { deleteKeptFile, findKeptFile, type KeptFileRow, keepFile, listKeptFiles } from '../../store/kept-files.ts';
import { toIso } from '../../store/runs.ts';

/** The files that one run's steps can reach: those of its workspace. `reserve` is awaited before each query. */
export function filesFor(
  env: Env,
  run: { workspaceId: string; runId: string; origin: string },
  reserve: () => Promise<void>,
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
    create: (content, about) => createRunFile(env.FILES, run, content, about),

    async open({ fileId, name }) {
      const object = await openFile(env.FILES, workspaceId, fileId);
      if (!object)
        throw new ActionError(
          `The file "${name}" does not exist. It was replaced or deleted, or cleared along with its run`,
        );
      return object.body;
    },

    kept: {
      async put(name, content, about) {
        await reserve();
        return describe(await keepFile(env, workspaceId, name, content, about));
      },
      async find(name) {
        await reserve();
        const row = await findKeptFile(env, workspaceId, name);
        return row && describe(row);
      },
      async list(range) {
        await reserve();
        return (await listKeptFiles(env, workspaceId, range)).map(describe);
      },
      async delete(name) {
        await reserve();
        await reserve();
        return deleteKeptFile(env, workspaceId, name);
      },
    },
  };
}
