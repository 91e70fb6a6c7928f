/** What differs between any two runs, on any runtime. */
const VARYING = new Set(['headers', 'runId', 'fileId', 'updatedAt', 'link']);

export function comparable(value, alsoVarying = []) {
  const isVarying = (key) => VARYING.has(key) || alsoVarying.includes(key);
  return JSON.parse(JSON.stringify(value), (key, item) => (isVarying(key) ? `(${typeof item})` : item));
}
