import { z } from 'zod';
import { DURATION_HINT, DURATION_PATTERN } from '../duration.ts';
import type { Issue } from '../issues.ts';

/** A node type that is part of the document format rather than of a plugin. */
export interface Builtin<Input extends z.ZodType = z.ZodType> {
  type: string;
  label: string;
  description: string;
  /** Other words that a search finds it by. */
  keywords?: string[];
  /** Where the picker lists it, if not under Triggers or Flow. */
  category?: string;
  input: Input;
  output: z.ZodType;
  /** Defaults to the plain port alone. */
  ports?: string[];
  /** Whether it reaches outside its own run. */
  effect?: boolean;
  connection?: { types: string[]; required: boolean };
  /** Checks that a schema cannot express. It gets the config as written, templates and all. */
  check?(config: Record<string, unknown>): Iterable<Omit<Issue, 'node'>>;
}

export const defineBuiltin = <Input extends z.ZodType>(builtin: Builtin<Input>) => builtin;

export function durationField(title: string, description?: string) {
  return z
    .string()
    .regex(DURATION_PATTERN, DURATION_HINT)
    .meta({ title, description, widget: 'duration', examples: ['30s'] });
}
