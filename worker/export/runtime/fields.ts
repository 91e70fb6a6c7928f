import { DURATION_HINT, parseDuration } from '../../workflow/duration.ts';
import { limits } from '../../workflow/limits.ts';
import { StepError } from './step-error.ts';

// The settings of flow nodes may come from templates, so they are checked as the run reaches them.

const isUnset = (value: unknown) => value === undefined || value === null;

export function wholeNumber(node: string, field: string, value: unknown, most: number): number | undefined {
  if (isUnset(value)) return undefined;
  const number = typeof value === 'string' && /^\s*\d+(\.0+)?\s*$/.test(value) ? Number(value) : value;
  if (typeof number === 'number' && Number.isInteger(number) && number >= 1 && number <= most) return number;
  throw new StepError(node, `"${field}" must be a whole number from 1 to ${most}, not ${JSON.stringify(value)}`);
}

export function withinWaitLimit(node: string, milliseconds: number): number {
  if (milliseconds > limits.waitMs) throw new StepError(node, 'The wait is over the limit of 1 year');
  return milliseconds;
}

export function duration(node: string, field: string, value: unknown): number | undefined {
  if (isUnset(value)) return undefined;
  const milliseconds = typeof value === 'string' ? parseDuration(value) : undefined;
  if (milliseconds === undefined) throw new StepError(node, `"${field}": ${DURATION_HINT}`);
  return withinWaitLimit(node, milliseconds);
}
