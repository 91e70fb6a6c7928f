import { isObject, valueAt } from '../../../worker/workflow/json.ts';

const shellQuote = (text: string) => `'${text.replaceAll("'", `'\\''`)}'`;

export interface Credential {
  header: string;
  /** What goes before the secret, such as "Bearer ". */
  prefix: string;
  /** The secret itself, or the name of the shell variable that is to hold it. */
  secret: { value: string } | { variable: string };
}

function headerOf({ header, prefix, secret }: Credential): string {
  const start = `${header}: ${prefix}`;
  if ('value' in secret) return shellQuote(start + secret.value);
  return `"${start.replace(/["$`\\!]/g, (sign) => `"${shellQuote(sign)}"`)}$${secret.variable}"`;
}

/** A request as a webhook's trigger gives it. */
export interface SampleRequest {
  method?: unknown;
  path?: unknown;
  query?: unknown;
  headers?: unknown;
  body?: unknown;
}

const LONGEST_BODY = 10_000;

function toQuery(fields: unknown): string {
  const pairs = Object.entries(isObject(fields) ? fields : {}).flatMap(([name, value]) =>
    [value].flat().map((one) => [name, typeof one === 'string' ? one : JSON.stringify(one)]),
  );
  return new URLSearchParams(pairs).toString();
}

/** Text goes as it came, and a form as a form. Anything else, XML and uploads too, goes as the JSON that it was read into. */
function contentOf({ headers, body }: SampleRequest): { type: string; text: string } {
  const type = String(valueAt(headers, ['content-type']) ?? '');
  if (typeof body === 'string' && !type.includes('json')) return { type: type || 'text/plain', text: body };
  const isFlat =
    isObject(body) &&
    Object.values(body)
      .flat()
      .every((value) => typeof value === 'string');
  if (isFlat && type.includes('x-www-form-urlencoded')) return { type, text: toQuery(body) };
  return { type: 'application/json', text: JSON.stringify(body) };
}

function bodyFlags(request: SampleRequest): string[] {
  const { type, text } = contentOf(request);
  const data = text.length > LONGEST_BODY ? '--data-binary @sample' : `--data-raw ${shellQuote(text)}`;
  return [`-H ${shellQuote(`Content-Type: ${type}`)}`, data];
}

/** A command that sends `sample` again, or a greeting where there is none. */
export function curlCommand(url: string, credential?: Credential, sample?: SampleRequest): string {
  const request = sample ?? { body: { hello: 'world' } };
  const hasBody = request.body !== undefined && request.body !== null;
  const method = typeof request.method === 'string' ? request.method : 'POST';
  const query = toQuery(request.query);
  const path = typeof request.path === 'string' && request.path !== '/' ? request.path : '';
  const flags = [
    ...(method === (hasBody ? 'POST' : 'GET') ? [] : [`-X ${shellQuote(method)}`]),
    ...(credential ? [`-H ${headerOf(credential)}`] : []),
    ...(hasBody ? bodyFlags(request) : []),
  ];
  return [`curl ${shellQuote(`${url}${path}${query && `?${query}`}`)}`, ...flags].join(' \\\n  ');
}
