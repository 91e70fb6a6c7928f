import { formatPath } from '../../../workflow/json.ts';
import type { Envelope } from './actions.ts';

/** A node's output as the predecessors shaped it, written as expressions over its output here. */
export interface Output {
  /** With no keys, all of it. */
  at(keys: string[]): string;
  /** What a Merge that is wired to the node gets. */
  list?: string;
}

/** A missing key was never an error, so each step of a path is optional. */
export const descend = (base: string, keys: string[]) =>
  base + keys.map((key) => `?.${formatPath(['_', key]).slice(1).replace(/^\./, '')}`).join('');

export const stepNamed = (id: string) => formatPath(['steps', id]);

/** An output whose every field is made by an expression. */
export function computedOutput(fields: Record<string, string>, list?: string): Output {
  const members = Object.entries(fields).map(([name, expression]) => `${name}: ${expression}`);
  return {
    list,
    at([first, ...rest]) {
      if (first === undefined) return `({ ${members.join(', ')} })`;
      return Object.hasOwn(fields, first) ? descend(fields[first] ?? '', rest) : 'undefined';
    },
  };
}

export const succeeded = (id: string) => `(${stepNamed(id)} !== undefined)`;

export function envelopedOutput(id: string, envelope: Envelope, renamed: Record<string, string> = {}): Output {
  const step = stepNamed(id);
  const wholes = {
    wrapped: `(${step} && { success: true, data: ${step} })`,
    flat: `(${step} && { success: true, ...${step} })`,
    bare: step,
  };
  return {
    at(keys) {
      if (keys.length === 0) return wholes[envelope];
      if (envelope !== 'bare' && keys[0] === 'success') return succeeded(id);
      const [first, ...rest] = envelope === 'wrapped' && keys[0] === 'data' ? keys.slice(1) : keys;
      if (first === undefined) return step;
      return descend(step, [Object.hasOwn(renamed, first) ? String(renamed[first]) : first, ...rest]);
    },
  };
}
