import type { OutputUnit } from '@cfworker/json-schema';
import { loadPatternMatcher, messageOf } from '../../../plugins/_sdk/index.ts';
import type { Issue } from '../../workflow/issues.ts';
import { formatPath, isObject } from '../../workflow/json.ts';
import { Refusal } from '../../workflow/refusal.ts';

const MOST_ISSUES = 50;
/** These only say that something inside them failed, and that has its own error. */
const SUMMARIES = /^(properties|patternProperties|additionalProperties|items|prefixItems|allOf|if|\$ref)$/;

/** A copy without prototypes. The validator asks `'toString' in value`, which is true of any ordinary object. */
function bare(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(bare);
  if (!isObject(value)) return value;
  const copy: Record<string, unknown> = Object.create(null);
  for (const [key, child] of Object.entries(value)) copy[key] = bare(child);
  return copy;
}

/** Stands in for the validator's own `url` format, whose expression takes minutes on a long host name. */
const isWebAddress = (text: string) =>
  /^(https?|ftp):\/\/\S+$/i.test(text) && Boolean(URL.parse(text)?.hostname.includes('.'));

function toIssue({ keyword, instanceLocation, error }: OutputUnit): Issue {
  const path = instanceLocation
    .split('/')
    .slice(1)
    .map((key) => decodeURI(key).replaceAll('~1', '/').replaceAll('~0', '~'));
  const missing = keyword === 'required' ? /property "(.*)"\.$/s.exec(error)?.[1] : undefined;
  const field = formatPath(missing === undefined ? path : [...path, missing]);
  const subject = field ? `"${field}"` : 'The body';
  const [, found, wanted] = /^Instance type "(\w+)" is invalid\. Expected (.*)\.$/.exec(error) ?? [];
  let message = `${subject}: ${error.replace(/^Instance/, 'It').replace(/\.$/, '')}`;
  if (missing !== undefined) message = `${subject} is required`;
  else if (keyword === 'false') message = `${subject} is not allowed`;
  else if (wanted) message = `${subject} must be ${wanted.replaceAll('"', '').replaceAll(', ', ' or ')}, not ${found}`;
  return field ? { field, message } : { message };
}

function toIssues(errors: OutputUnit[]): Issue[] {
  const causes = errors.filter(
    ({ keyword, keywordLocation }) => !SUMMARIES.test(keyword) && !/\/(anyOf|oneOf)\/\d+\//.test(keywordLocation),
  );
  // A known field that is wrong is also reported as an unknown one.
  const isExplained = ({ keyword, instanceLocation }: OutputUnit) =>
    keyword === 'false' &&
    causes.some(
      (other) => other.keyword !== 'false' && `${other.instanceLocation}/`.startsWith(`${instanceLocation}/`),
    );
  return causes
    .slice(0, 2 * MOST_ISSUES)
    .filter((error) => !isExplained(error))
    .slice(0, MOST_ISSUES)
    .map(toIssue);
}

/** Refuses a value that does not match a JSON Schema, and names each field that is wrong. */
export async function checkPayload(
  value: unknown,
  schema: Record<string, unknown> | undefined,
  names = { value: 'The body', schema: "the trigger's schema" },
): Promise<void> {
  if (!schema || Object.keys(schema).length === 0) return;
  const { Validator, format } = await import('@cfworker/json-schema');
  format.url = isWebAddress;
  const matcher = await loadPatternMatcher();
  let errors: OutputUnit[];
  try {
    const validator = new Validator(structuredClone(schema), '2020-12', false);
    ({ errors } = matcher.during(() => validator.validate(bare(value))));
  } catch (error) {
    throw new Refusal('invalid', `${names.value} cannot be checked against ${names.schema}: ${messageOf(error)}`);
  }
  if (errors.length > 0)
    throw new Refusal('invalid', `${names.value} does not match ${names.schema}`, toIssues(errors));
}
