import type { WorkflowDocument } from '../document.ts';
import { DURATION_HINT, parseDuration } from '../duration.ts';
import type { Issue } from '../issues.ts';
import { checkJsonSchema } from '../json-schema.ts';
import { limits } from '../limits.ts';
import { isItemRoot } from '../template/expression.ts';
import { hasTemplate, parseTemplate, TemplateError } from '../template/parse.ts';

/** What is wrong with a setting that is a template over `trigger`. */
function describeTemplate(text: string, what: 'key' | 'title'): string | undefined {
  try {
    const other = parseTemplate(text)
      .placeholders.flatMap(({ expression }) => expression.reads)
      .find(({ root }) => root !== 'trigger' && !isItemRoot(root));
    return other && `The ${what} is worked out before the run starts, so it can read trigger and not ${other.root}`;
  } catch (error) {
    if (error instanceof TemplateError) return error.message;
    throw error;
  }
}

function describeKey(key: string): string | undefined {
  if (hasTemplate(key)) return describeTemplate(key, 'key');
  return 'The key is the same for every run. Take it from the payload, as in {{ trigger.body.customer }}';
}

export function* checkSettings({ settings }: WorkflowDocument): Generator<Issue> {
  const { per, key, ...counts } = settings?.limits ?? {};
  for (const [name, count] of Object.entries(counts)) {
    if (Number.isInteger(count) && count >= 1 && count <= limits.runsAtOnce) continue;
    yield {
      field: `settings.limits.${name}`,
      message: `"${name}" must be a whole number from 1 to ${limits.runsAtOnce.toLocaleString('en')}`,
    };
  }
  const window = per === undefined ? 1 : parseDuration(per);
  if (!window || window > limits.waitMs)
    yield { field: 'settings.limits.per', message: `"${per}" is not a duration of up to a year. ${DURATION_HINT}` };
  const message = key && describeKey(key);
  if (message) yield { field: 'settings.limits.key', message };
  const mistake = settings?.title && describeTemplate(settings.title, 'title');
  if (mistake) yield { field: 'settings.title', severity: 'warning', message: mistake };
  for (const flaw of checkJsonSchema(settings?.mcp?.input ?? {})) yield { field: 'settings.mcp.input', message: flaw };
}
