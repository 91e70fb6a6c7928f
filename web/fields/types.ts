import { createContext } from 'react';
import type { Issue } from '../../worker/workflow/issues.ts';
import type { FieldSchema, TemplateMode } from '../../worker/workflow/node-type.ts';
import type { ControlProps } from '../ui/field.tsx';

/** What names a control: a `Field` around it, or a label of its own. */
export type Labelling = Partial<ControlProps> & { 'aria-label'?: string };

export interface ValueProps {
  control: Labelling;
  schema: FieldSchema;
  /** Where the value stands in the form, as issues name it. */
  path: (string | number)[];
  /** Its own mode, or that of the field around it. */
  templates?: TemplateMode;
  value: unknown;
  /** The values of the fields beside it. */
  siblings?: Record<string, unknown>;
  /** Takes a value that was picked from the step's input, in place of its being written at the cursor. */
  onPick?(template: string, value: unknown): void;
  /** Undefined unsets the field. */
  onChange(value: unknown): void;
}

export interface FormScope {
  /** The step whose fields these are. Without one, templates see what the workflow's output sees. */
  nodeId?: string;
  issues: readonly Issue[];
  /** For a value that is worked out before any step has run. */
  seesOnlyTrigger?: boolean;
  /** The list, as it is written, whose items templates see as `item`. */
  items?: unknown;
}

export const FormScopeContext = createContext<FormScope>({ issues: [] });

/** Where a template stands, which decides what it can refer to. */
export interface TemplateContext extends Omit<FormScope, 'issues'> {
  atEndOfPass?: boolean;
}
