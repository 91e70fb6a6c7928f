import { ActionError, BodyError, messageOf, textAt } from '../_sdk/index.ts';

/** The service's own words in the body of an error. */
export const errorMessage = (body: unknown) =>
  textAt(body, 'error.message') ?? textAt(body, 'error') ?? textAt(body, 'errors.0.message') ?? textAt(body, 'message');

const PASSING = /\b(408|429|5\d\d)\b|overloaded|rate.?limit|server_error|api_error|unavailable|timeout/i;

/** An error that came with the status 200: as the whole body, or as an event of a stream. */
export function reportedError(error: unknown): ActionError {
  const { code, type, status, statusCode } = Object(error);
  const message = errorMessage({ error }) ?? JSON.stringify(error);
  const retry = PASSING.test([code, type, status, statusCode].join(' '));
  return new ActionError(`The model's service reported an error: ${message}`, { retry });
}

export const emptyAnswer = () => new ActionError('The model gave an empty answer', { retry: true });

/** The SDK wraps some of the errors that our own `fetch` and streams throw. */
export function ownErrorIn(error: unknown): ActionError | BodyError | undefined {
  if (error instanceof ActionError || error instanceof BodyError) return error;
  return error instanceof Error ? ownErrorIn(error.cause) : undefined;
}

/** Runs a call of the SDK, and turns what it throws into the failure of a step. */
export async function callingModel<Result>(signal: AbortSignal, call: () => Promise<Result>): Promise<Result> {
  try {
    return await call();
  } catch (error) {
    signal.throwIfAborted();
    const own = ownErrorIn(error);
    if (own) throw own;
    const name = error instanceof Error ? error.name : '';
    if (name === 'AI_InvalidResponseDataError' || /^AI_No\w+GeneratedError$/.test(name)) throw emptyAnswer();
    if (name !== 'AI_APICallError') throw new ActionError(`The model could not be called: ${messageOf(error)}`);
    const body = textAt(error, 'responseBody') ?? messageOf(error);
    throw new ActionError(`The model's service answered in a shape that was not expected: ${body.slice(0, 16_000)}`);
  }
}
