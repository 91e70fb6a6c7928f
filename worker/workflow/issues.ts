import { z } from 'zod';
import { formatPath, valueAt } from './json.ts';

export const issueSchema = z
  .object({
    node: z.string().optional(),
    field: z.string().optional(),
    message: z.string(),
    /** A warning is shown, and stops neither a run nor a publish. */
    severity: z.literal('warning').optional(),
  })
  .meta({ id: 'Issue' });

export type Issue = z.infer<typeof issueSchema>;

export const isBlocking = (issue: Issue) => issue.severity !== 'warning';

export const quoteAll = (values: readonly unknown[]) => values.map((value) => JSON.stringify(value)).join(', ');

function kindOf(value: unknown): string {
  if (value === null) return 'null';
  return Array.isArray(value) ? 'array' : typeof value;
}

const KIND_NAMES: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
  record: 'an object',
};
const nameKind = (kind: string) => KIND_NAMES[kind] ?? kind;

/** Says in plain words what zod found wrong with `input`. */
export function describeSchemaIssue(issue: z.core.$ZodIssue, input: unknown): string {
  const name = issue.path.length > 0 ? `"${formatPath(issue.path)}"` : 'The value';
  const value = valueAt(input, issue.path);
  if (value === undefined && issue.code !== 'custom') return `${name} is required`;
  switch (issue.code) {
    case 'invalid_type':
      return `${name} must be ${nameKind(issue.expected)}, not ${nameKind(kindOf(value))}`;
    case 'invalid_value':
      return `${name} must be ${issue.values.length > 1 ? 'one of ' : ''}${quoteAll(issue.values)}`;
    case 'unrecognized_keys':
      return `${name} has no field ${quoteAll(issue.keys)}`;
    case 'invalid_format':
      // Zod's own message for a pattern is the regular expression.
      return issue.message.includes('must match pattern')
        ? `${name} has a character that is not allowed there`
        : `${name}: ${issue.message}`;
    case 'too_small':
      return value === '' ? `${name} must not be empty` : `${name}: ${issue.message}`;
    default:
      return `${name}: ${issue.message}`;
  }
}

export function schemaIssues(error: z.ZodError, input: unknown): Issue[] {
  return error.issues.slice(0, 50).map((issue) => ({
    ...(issue.path.length > 0 && { field: formatPath(issue.path) }),
    message: describeSchemaIssue(issue, input),
  }));
}

/** The first few issues as one sentence, for the message of an error that lists them all. */
export function summarizeIssues(issues: readonly Issue[]): string {
  const shown = issues.slice(0, 3).map(({ node, message }) => (node ? `${node}: ${message}` : message));
  return shown.join('; ') + (issues.length > shown.length ? `; and ${issues.length - shown.length} more` : '');
}

/** Adds the issues of a second check, less those of fields that the first has already found fault with. */
export function withFurtherIssues(known: readonly Issue[], further: readonly Issue[]): Issue[] {
  const isNew = ({ node, field }: Issue) =>
    !known.some((issue) => isBlocking(issue) && issue.node === node && issue.field === field);
  return [...known, ...further.filter(isNew)];
}

/** For a step's log. The step still succeeds, since its effect has happened and later steps may not read that part. */
export function describeOutputMismatch(schema: z.ZodType, output: unknown): string | undefined {
  let issue: z.core.$ZodIssue | undefined;
  try {
    issue = schema.safeParse(output).error?.issues[0];
  } catch {
    // A schema with asynchronous checks cannot be tested here.
  }
  return issue && `Warning: the output does not match the action's schema. ${describeSchemaIssue(issue, output)}`;
}
