import type { OutputUnit } from '@cfworker/json-schema';
import { loadPatternMatcher, messageOf } from '../_sdk/index.ts';
import type { JsonSchema } from './reply.ts';

const MOST_PROBLEMS = 5;

function hasRoundedNumber(value: unknown): boolean {
  if (typeof value === 'number') return Number.isInteger(value) && !Number.isSafeInteger(value);
  return typeof value === 'object' && value !== null && Object.values(value).some(hasRoundedNumber);
}

/** An error that has others inside it only says that those failed. */
function describe(errors: OutputUnit[]): string {
  const innermost = errors.filter(
    (error) => !errors.some((other) => other.instanceLocation.startsWith(`${error.instanceLocation}/`)),
  );
  const problems = innermost.map(({ instanceLocation, error }) => {
    const path = instanceLocation.split('/').slice(1).join('.');
    return path ? `At "${path}": ${error}` : error;
  });
  return problems.slice(0, MOST_PROBLEMS).join(' ');
}

/** What is wrong with a tool call's arguments, in words for the model. Undefined when they fit the schema. */
export async function describeWrongArguments(input: unknown, schema: JsonSchema): Promise<string | undefined> {
  // The tool would act on another id than the model wrote.
  if (hasRoundedNumber(input)) return 'A number in the arguments has too many digits to be exact. Give it as a string';
  const { Validator } = await import('@cfworker/json-schema');
  const matcher = await loadPatternMatcher();
  try {
    const validator = new Validator(structuredClone(schema), '2020-12', false);
    const { valid, errors } = matcher.during(() => validator.validate(input));
    return valid ? undefined : `The arguments do not fit the tool's schema. ${describe(errors)}`;
  } catch (error) {
    return `The arguments could not be checked against the tool's schema: ${messageOf(error)}`;
  }
}
