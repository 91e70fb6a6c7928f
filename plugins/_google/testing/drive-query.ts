import { refuse } from './refusals.ts';

const TEXT = String.raw`'((?:[^'\\]|\\['\\])*)'`;
const unquoted = (text) => text.replace(/\\(.)/g, '$1');
const contains = (text, part) => text.toLowerCase().includes(part.toLowerCase());

const TERMS = [
  [`${TEXT} in parents`, (file, id) => file.parents.includes(id === 'root' ? 'root-folder' : id)],
  [`name = ${TEXT}`, (file, name) => file.name === name],
  [`name contains ${TEXT}`, (file, part) => contains(` ${file.name}`, ` ${part}`)],
  [`fullText contains ${TEXT}`, (file, part) => contains(file.name + new TextDecoder().decode(file.bytes), part)],
  [`mimeType = ${TEXT}`, (file, type) => file.mimeType === type],
  [`mimeType != ${TEXT}`, (file, type) => file.mimeType !== type],
  ['trashed = (true|false)', (file, value) => String(file.trashed) === value],
].map(([pattern, test]) => [new RegExp(`^\\(?${pattern}\\)?(?: and |$)`), test]);

/** Reads terms that are joined by "and", and gives a test of a file. */
export function parseQuery(query = '') {
  const tests = [];
  for (let rest = query; rest !== ''; ) {
    const [pattern, test] =
      TERMS.find(([candidate]) => candidate.test(rest)) ?? refuse(400, 'Invalid Value', 'invalid');
    const [whole, value] = pattern.exec(rest);
    tests.push((file) => test(file, unquoted(value)));
    rest = rest.slice(whole.length);
  }
  return (file) => tests.every((test) => test(file));
}

const DEFAULT_FIELDS = 'id,name,mimeType';

/** Drive sends only the fields of a file that `fields` names. */
export function project(file, fields = DEFAULT_FIELDS) {
  const names = (/files?\(([^)]*)\)/.exec(fields)?.[1] ?? fields).split(',');
  return Object.fromEntries(names.map((name) => [name, file[name]]));
}
