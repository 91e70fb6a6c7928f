import { describe, expect, test } from 'vitest';
import { draftFromCurl } from './curl.ts';
import { isCurlCommand } from './source.ts';

const URL = 'https://api.test/v1';
const configOf = (rest) => draftFromCurl(`curl ${rest}`).config;

describe('one request', () => {
  const clean = `curl -X POST '${URL}?q=a%20b' -H 'Content-Type: application/json' -H 'Authorization: Bearer s3cret' -d '{"n":"é $a"}'`;
  const inLines = clean.replaceAll(' -', ' \\\n  -');
  test.each([
    ['on one line', clean],
    ['on several', inLines],
    ['with Windows line ends and spaces after them', inLines.replaceAll('\\\n', '\\ \r\n')],
    ['with its lines joined', inLines.replaceAll('\n', '')],
    ["with PowerShell's line ends", inLines.replaceAll('\\\n', '`\n').replace('curl', 'curl.exe')],
    ['in a code fence, after a comment and a prompt', `\ufeff\`\`\`bash\n# Make it\n$ ${inLines} | jq .\n\`\`\`\n`],
    ['with hard spaces and dashes', clean.replaceAll(' -', '\u00a0–')],
    ['with curly quotes around straight ones', clean.replace(/'(.*?)'/g, '‘$1’')],
    [
      'in other words',
      `curl -sSLXPOST --url ${URL}?q=a+b --oauth2-bearer s3cret --header=content-type:application/json --data-raw "{\\"n\\":\\"é \\$a\\"}" > out.json`,
    ],
    [
      'as a browser copies it',
      `curl '${URL}?q=a%20b' -H 'content-type: application/json' -H 'authorization: Bearer s3cret' -H 'sec-fetch-mode: cors' --data-raw $'{"n":"\\xc3\\xa9 $\\u0061"}' --compressed`,
    ],
    [
      'as a browser copies it for cmd.exe',
      `curl ^"${URL}?q=a^%^20b^" ^\r\n  -H ^"content-type: application/json^" ^\r\n  -H ^"authorization: Bearer s3cret^" ^\r\n  --data-raw ^"^{^\\^"n^\\^":^\\^"é ^$a^\\^"^}^"`,
    ],
  ])('%s', (_, command) => {
    expect(isCurlCommand(command)).toBe(true);
    expect(draftFromCurl(command)).toEqual({
      config: { url: URL, method: 'POST', query: { q: 'a b' }, body: { n: 'é $a' } },
      connection: { type: 'http-bearer', values: { baseUrl: 'https://api.test', token: 's3cret' } },
      notes: [],
    });
  });
});

test.each([
  ['-u ann:p:w', 'http-basic', { username: 'ann', password: 'p:w' }],
  ['-u sk_test_1:', 'http-basic', { password: 'sk_test_1' }],
  [`-H 'Authorization: Basic ${btoa('ann:pw')}'`, 'http-basic', { username: 'ann', password: 'pw' }],
  ["-H 'Authorization: Token t1'", 'http-header', { name: 'Authorization', value: 'Token t1' }],
  ["-H 'X-API-Key: k1'", 'http-header', { name: 'X-API-Key', value: 'k1' }],
  ["-b 'a=1' -b 'b={2}'", 'http-header', { name: 'Cookie', value: 'a=1; b={2}' }],
  ['-G -d apiKey=k%2B1', 'http-query', { name: 'apiKey', value: 'k+1' }],
  [
    "-H 'apikey: k1' --oauth2-bearer t1 --url-query token=t2",
    'http-multiple',
    { headers: ['apikey: k1', 'Authorization: Bearer t1'], query: ['token=t2'] },
  ],
  ['-H "Authorization: Bearer $TOKEN"', 'http-bearer', {}],
  ["-H 'Authorization: Bearer <your token>'", 'http-bearer', {}],
  ["-H 'X-Auth-Token: YOUR_API_KEY'", 'http-header', { name: 'X-Auth-Token' }],
])('the credential of %s goes to a connection', (options, type, values) => {
  const { config, connection } = draftFromCurl(`curl ${URL} ${options}`);
  expect(config).toEqual({ url: URL, method: 'GET' });
  expect(connection).toEqual({ type, values: { baseUrl: 'https://api.test', ...values } });
});

test('a user in the address goes to a connection, and names that only look secret stay', () => {
  const { config, connection } = draftFromCurl(
    "curl 'https://ann:p%40w@api.test/a@b?pageToken=p&monkey=m' -H 'Idempotency-Key: i'",
  );
  expect(connection.values).toEqual({ baseUrl: 'https://api.test', username: 'ann', password: 'p@w' });
  expect(config).toMatchObject({
    url: 'https://api.test/a@b',
    query: { pageToken: 'p', monkey: 'm' },
    headers: { 'Idempotency-Key': 'i' },
  });
});

test.each([
  ['-d client_secret=s3cret -d scope=a'],
  ['-d client_secret=s3cret -d a=1 -d a=2'],
  [`--json '{"auth": {"password": "s3cret"}}'`],
  [`--json '[{"password": "s3cret", "id": 12345678901234567890}]'`],
  [`-d '{"api_key": "s3cret"}'`],
  ['-F token=s3cret'],
])('a secret in the body of %s is left out, with a note', (options) => {
  const draft = draftFromCurl(`curl ${URL} ${options}`);
  expect(JSON.stringify(draft)).not.toContain('s3cret');
  expect(draft.notes[0]).toMatch('looks like a secret');
});

test("the shell's variables and files become templates, with notes, and nothing else does", () => {
  const { config, notes } = draftFromCurl(
    `curl -k "$BASE/users/\${ID}" -F 'note={{ 1 }} $ID' -F 'doc=@a.pdf;type=application/pdf'`,
  );
  expect(config).toEqual({
    url: '{{ vars.BASE }}/users/{{ vars.ID }}',
    method: 'POST',
    body: { note: '{{ "{{" }} 1 }} $ID', doc: '{{ trigger.file }}' },
    bodyType: 'multipart',
  });
  expect(notes).toEqual([/--insecure/, /BASE/, /ID/, /file/].map((pattern) => expect.stringMatching(pattern)));
});

test('an address without a scheme is https, and one without quotes keeps its query', () => {
  expect(configOf('api.test/v1?a=1&b=2 -I')).toEqual({ url: URL, method: 'HEAD', query: { a: '1', b: '2' } });
});

test.each([
  ['wget https://api.test', 'not a curl command'],
  ['curl -s', 'no address'],
  [`curl ${URL} -d 'a`, 'never closed'],
  [`curl ${URL} -H`, '-H needs a value'],
  [`curl ${URL} --made-up x`, '--made-up is not known'],
  [`curl ${URL}\ncurl ${URL}`, 'more than one address'],
  [`curl ${URL} -X PURGE`, 'method PURGE'],
  [`curl ${URL} -X GET -d a=1`, 'body with GET'],
  [`curl ${URL} -d @- <<EOF\n{}\nEOF`, 'here-document'],
  ['curl ftp://api.test/a', 'http and https'],
  [`curl ${URL} -d ${'a'.repeat(300_000)}`, 'over the limit'],
])('case %# is refused with its reason', (command, reason) => {
  expect(() => draftFromCurl(command)).toThrow(reason);
});
