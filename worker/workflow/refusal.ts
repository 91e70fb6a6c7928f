import { type Issue, summarizeIssues } from './issues.ts';

export const REFUSAL_STATUS = {
  bad_request: 400,
  unauthorized: 401,
  forbidden: 403,
  not_found: 404,
  conflict: 409,
  too_large: 413,
  invalid: 422,
  rate_limited: 429,
  unavailable: 503,
} as const;

export type RefusalCode = keyof typeof REFUSAL_STATUS;

/** An error that the caller caused and can mend. The API turns it into its status and body. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
  readonly code: RefusalCode;
  readonly issues?: Issue[];

  constructor(code: RefusalCode, message: string, issues?: Issue[]) {
    super(issues?.length ? `${message}: ${summarizeIssues(issues)}` : message);
    this.code = code;
    this.issues = issues;
  }
}

/** Also true of a refusal thrown in a Durable Object, which arrives with its fields but not its class. */
export function isRefusal(error: unknown): error is Refusal {
  return error instanceof Error && 'code' in error && Object.hasOwn(REFUSAL_STATUS, String(error.code));
}
