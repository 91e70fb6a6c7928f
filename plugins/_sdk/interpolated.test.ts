import { expect, test } from 'vitest';
import { Interpolated, renderHtml, renderJson, renderUrl } from './interpolated.ts';

const parts = (strings, ...values) => new Interpolated(strings, values);

test.each([
  [parts`https://a.test/${'x/../y?z'}?q=${'a&b=#'}`, 'https://a.test/x%2F..%2Fy%3Fz?q=a%26b%3D%23'],
  [parts`${'https://a.test/v1'}/users/${'é 1'}`, 'https://a.test/v1/users/%C3%A9%201'],
  [parts`https://${'eu-1'}.a.test/?next=${'..'}`, 'https://eu-1.a.test/?next=..'],
])('a value stays a value in a URL', (url, expected) => {
  expect(renderUrl(url)).toBe(expected);
});

test.each([
  parts`https://${'other.test/'}.a.test`,
  parts`https://a.test${'@other.test'}`,
  parts`https://a.test/users/${'..'}/x`,
])('a value cannot change the host or climb the path', (url) => {
  expect(() => renderUrl(url)).toThrow(/cannot be/);
});

test.each([
  parts`https://a.test/users/${null}`,
  parts`https://a.test/users/${' '}/orders?all=1`,
  parts`users/${''}${null}.json`,
  parts`https://${''}/users`,
  parts`${null}/cancel`,
])('a blank value cannot make it another address', (url) => {
  expect(() => renderUrl(url)).toThrow('is null or empty');
});

test('a blank value may stand beside text, or in the query', () => {
  expect(renderUrl(parts`${''}/${''}users${null}/${0}?q=${null}&next=/${''}`)).toBe('/users/0?q=&next=/');
});

test('a value stays a value in JSON, inside quotes or not', () => {
  const text = '"}, "admin": true, "x": "\\\n';
  expect(JSON.parse(renderJson(parts`{"a": "\\"${text}", "b": ${text}, "c": ${[1]}}`))).toEqual({
    a: `"${text}`,
    b: text,
    c: [1],
  });
});

test('a value stays a value in HTML', () => {
  expect(renderHtml(parts`<p title="${'"x'}">${'<b>&'}</p>`)).toBe('<p title="&quot;x">&lt;b&gt;&amp;</p>');
});
