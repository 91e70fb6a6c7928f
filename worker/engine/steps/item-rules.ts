import { messageOf } from '../../../plugins/_sdk/index.ts';
import { checkCondition } from '../../workflow/builtins/condition.ts';
import { isItemRoot } from '../../workflow/template/expression.ts';
import { findTemplates } from '../../workflow/template/find.ts';
import { parseTemplate } from '../../workflow/template/parse.ts';
import { StepFailure } from '../planner/step-failure.ts';
import type { StepExecution } from './execution.ts';
import { evaluateCondition } from './flow/conditions.ts';
import { resolveTemplates, type TemplateHost } from './templates.ts';

/** Whether each item passes a group of rules. Their templates see `item` and `index` beside the run's data. */
export async function testEach(
  execution: StepExecution,
  rules: unknown,
  items: readonly unknown[],
): Promise<boolean[]> {
  const [flaw] = checkCondition(rules, []);
  if (flaw) throw new StepFailure(flaw.message);

  const { labelOf } = execution;
  const reads = findTemplates(rules)
    .flatMap(({ text }) => parseTemplate(text, labelOf).placeholders)
    .flatMap(({ expression }) => expression.reads);
  const shared = await execution.scopeFor(reads.filter(({ root }) => !isItemRoot(root)));
  const runScript: TemplateHost['runScript'] = (source, argument) => execution.runScript(source, argument);

  const verdicts: boolean[] = [];
  for (const [index, item] of items.entries()) {
    const host: TemplateHost = { scopeFor: async () => ({ ...shared, item, index }), runScript, labelOf };
    try {
      const { result } = await evaluateCondition(rules, {
        matches: (pattern, text) => execution.matches(pattern, text),
        resolve: (value) => resolveTemplates(value, host),
      });
      verdicts.push(result);
    } catch (error) {
      throw new StepFailure(`The rules failed at item ${index}: ${messageOf(error)}`);
    }
  }
  return verdicts;
}
