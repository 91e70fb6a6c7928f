import { getRun, resumeHook, start } from 'workflow/api';
import { HookNotFoundError } from 'workflow/errors';
import type { Reply } from '../run.ts';
import type { Runs } from '../server/runs.ts';
import { describeError } from '../step-error.ts';
import { eventsToken, REPLY_STREAM } from './host.ts';

/** A run opens its hook a moment after it is started. */
const HOOK_WAIT = { tries: 100, pauseMs: 200 };

export function workflowSdkRuns(workflow: (start: string) => Promise<string>): Runs {
  return {
    start: async (request) => (await start(workflow, [JSON.stringify(request)])).runId,
    async find(id) {
      const run = getRun<string>(id);
      if (!/^[\w-]+$/.test(id) || !(await run.exists)) return undefined;
      const status = await run.status;
      if (status === 'pending' || status === 'running') return { status: 'running' };
      return run.returnValue.then(
        (output) => ({ status: 'succeeded', output: JSON.parse(output) }),
        (error) => ({ status: 'failed', error: { message: error?.cause?.message ?? describeError(error).message } }),
      );
    },
    async send(id, event) {
      for (let tries = 1; ; tries++) {
        try {
          await resumeHook(eventsToken(id), JSON.stringify(event));
          return;
        } catch (error) {
          if (!HookNotFoundError.is(error) || tries === HOOK_WAIT.tries) throw error;
        }
        await new Promise((resolve) => setTimeout(resolve, HOOK_WAIT.pauseMs));
      }
    },
    async reply(id) {
      const stream = getRun(id).getReadable<Reply>({ namespace: REPLY_STREAM });
      const isWritten = (await stream.getTailIndex()) >= 0;
      const reader = stream.getReader();
      const reply = isWritten ? (await reader.read()).value : undefined;
      await reader.cancel();
      return reply;
    },
  };
}
