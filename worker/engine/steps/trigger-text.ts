import { toText } from '../../../plugins/_sdk/index.ts';
import { StepFailure } from '../planner/step-failure.ts';
import { runScript } from '../sandbox/sandbox.ts';
import { resolveTemplates } from './templates.ts';

/** Works out a setting that is a template over `trigger`, before the run starts. It is empty if that fails. */
export async function textFromTrigger(template: string | undefined, trigger: unknown): Promise<string> {
  try {
    return toText(
      await resolveTemplates(template, {
        scopeFor: async () => ({ trigger }),
        runScript: (source, argument) => runScript({ source, argument, spend() {} }),
      }),
    );
  } catch (error) {
    if (error instanceof StepFailure) return '';
    throw error;
  }
}
