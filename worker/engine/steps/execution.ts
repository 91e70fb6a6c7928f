import type { z } from 'zod';
import { Interpolated, loadPatternMatcher } from '../../../plugins/_sdk/index.ts';
import type { WorkflowNode } from '../../workflow/document.ts';
import { EACH_FIELDS } from '../../workflow/each.ts';
import { describeSchemaIssue } from '../../workflow/issues.ts';
import { valueAt } from '../../workflow/json.ts';
import { coerce } from '../../workflow/template/coerce.ts';
import { toLimitedJson } from '../journal/values.ts';
import { roughSize } from '../memory/hold.ts';
import type { StepData, StoredValue } from '../planner/state.ts';
import { StepFailure } from '../planner/step-failure.ts';
import { catalogue } from '../registry/catalogue.ts';
import { runScript } from '../sandbox/sandbox.ts';
import { findParts, type Parts, withParts } from './input-parts.ts';
import { Masker } from './masker.ts';
import { loadScope } from './scope.ts';
import type { StepTask } from './task.ts';
import { explainUnset, resolveTemplates, type TemplateHost } from './templates.ts';

/** What one step of a pattern's search costs, in the sandbox's units. */
const WORK_PER_PATTERN_STEP = 4;
const LOG_LINES = 200;
const LOG_SIZE = 64 * 1024;

/** What one execution of a step takes in and gathers: its input, its log, and the secrets to keep out of both. */
export class StepExecution implements TemplateHost {
  readonly task: StepTask;
  readonly masker = new Masker();
  readonly #lines: string[] = [];
  #logSize = 0;
  #input?: { value: unknown };

  constructor(task: StepTask) {
    this.task = task;
  }

  readonly labelOf = (id: string) => this.task.journal.graph.vertices.get(id)?.node.label;

  scopeFor: TemplateHost['scopeFor'] = (reads) => loadScope(this.task, reads);

  runScript(source: string, argument: unknown): Promise<unknown> {
    const { slice } = this.task;
    const script = {
      source,
      argument,
      log: (line: string) => this.log(line),
      spend: (work: number) => slice.spend('work', work),
    };
    return this.#compute(() => runScript(script));
  }

  matches(pattern: string, text: string): Promise<boolean> {
    return this.#compute(async () => {
      const matcher = await loadPatternMatcher();
      try {
        return matcher.test(pattern, text);
      } finally {
        this.task.slice.spend('work', WORK_PER_PATTERN_STEP * matcher.stepsUsed);
      }
    });
  }

  #compute<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.task.compute(() =>
      this.task.slice.compute(() => {
        this.task.signal.throwIfAborted();
        return work();
      }),
    );
  }

  resolve(value: unknown): Promise<unknown> {
    return resolveTemplates(value, this);
  }

  log(line: string): void {
    if (this.#lines.length > LOG_LINES || this.#logSize > LOG_SIZE) return;
    this.#logSize += line.length;
    const isFull = this.#lines.length === LOG_LINES || this.#logSize > LOG_SIZE;
    this.#lines.push(isFull ? '… the log is full' : this.masker.text(line));
  }

  /** Sets what the step shows as its input. */
  showInput(value: unknown): void {
    this.#input = { value };
  }

  /** The node's config with its templates resolved. Later attempts reuse the first one's, so they send the same request. */
  async resolveInput(node: WorkflowNode): Promise<unknown> {
    const { step, journal } = this.task;
    if (step.input) {
      await this.task.memory.cover(step.input.size);
      return withParts(
        await journal.values.read(step.input),
        (await journal.values.read(step.inputParts)) as Parts[] | undefined,
      );
    }
    const schema = node.each ? EACH_FIELDS : catalogue.get(node.type)?.input;
    this.#input ??= { value: coerce(await resolveTemplates(node.each ?? node.config, this, schema), schema) };
    return this.#input.value;
  }

  async parseInput<Schema extends z.ZodType>(node: WorkflowNode, schema: Schema): Promise<z.output<Schema>> {
    const input = await this.resolveInput(node);
    const parsed = schema.safeParse(input);
    if (parsed.success) return parsed.data;
    const messages: string[] = [];
    for (const issue of parsed.error.issues.slice(0, 3)) {
      const value = valueAt(input, issue.path);
      const unset =
        value === undefined && (await explainUnset(valueAt(node.each ?? node.config, issue.path), issue.path, this));
      messages.push(
        unset || describeSchemaIssue(issue, value instanceof Interpolated ? JSON.parse(JSON.stringify(input)) : input),
      );
    }
    throw new StepFailure(messages.join('; '));
  }

  /** Makes the value's JSON only once there is room for it. `what` names it in the error when it passes a limit. */
  async storeValue(value: unknown, what: string): Promise<StoredValue> {
    const room = this.task.memory.cover(roughSize(value));
    if (room) await room;
    return this.task.journal.values.put(toLimitedJson(value, what));
  }

  /** Stores the input, if it is new. */
  async storeInput(): Promise<StepData> {
    const input = this.#input;
    this.#input = undefined;
    if (!input) return {};
    const { values } = this.task.journal;
    const parts = findParts(
      input.value,
      catalogue.get(this.task.journal.graph.vertices.get(this.task.step.node)?.node.type ?? '')?.input,
    );
    return {
      input: await this.storeValue(input.value, "The step's input"),
      ...(parts.length > 0 && { inputParts: await values.put(JSON.stringify(parts)) }),
    };
  }

  /** Stores the log, after what earlier attempts logged. */
  async storeLog(): Promise<StepData> {
    if (this.#lines.length === 0) return {};
    const { step, journal } = this.task;
    const earlier = ((await journal.values.read(step.logs)) ?? []) as string[];
    const room = LOG_SIZE - this.#logSize;
    const kept = JSON.stringify(earlier).length <= room ? earlier : [];
    return { logs: await journal.values.put(JSON.stringify([...kept, ...this.#lines].slice(-LOG_LINES - 1))) };
  }
}
