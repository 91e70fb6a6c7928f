import { reply } from '../../_sdk/testing/kit.ts';

const COLUMNS = { Name: 'string', Count: 'number' };
const refuse = (status, type, message = type) => reply(status, { error: { type, message } });

/** The table `app1/People`. It knows the formulas that the plugin writes, and `{Name} = "text"`. */
export function fakeAirtable() {
  const rows = [];
  let count = 0;
  const shown = ({ id, createdTime, fields }) => ({ id, createdTime, fields });

  function store(fields, row) {
    const now = new Date().toISOString();
    const stored = row ?? { id: `rec${++count}`, createdTime: now, fields: {} };
    if (!row) rows.push(stored);
    return shown(Object.assign(stored, { changedTime: now, fields: { ...stored.fields, ...fields } }));
  }

  function list({ filterByFormula = '', pageSize = 100, maxRecords, offset = 0 }) {
    const since = /^(OR\()?IS_AFTER\(CREATED_TIME\(\), "(.*?)"\)/.exec(filterByFormula);
    const name = /^\{Name\} = ("(?:\\.|[^"\\])*")$/.exec(filterByFormula);
    if (pageSize > 100) return refuse(422, 'INVALID_PAGE_SIZE_ARGUMENT');
    if (filterByFormula && !since && !name) return refuse(422, 'INVALID_FILTER_BY_FORMULA');
    const found = rows
      .filter((row) => !since || (since[1] ? row.changedTime : row.createdTime) > since[2])
      .filter((row) => !name || row.fields.Name === JSON.parse(name[1]))
      .slice(0, maxRecords);
    const end = Number(offset) + pageSize;
    return { records: found.slice(offset, end).map(shown), offset: end < found.length ? String(end) : undefined };
  }

  function write(method, { records, performUpsert }) {
    if (records.length < 1 || records.length > 10) return refuse(422, 'INVALID_RECORDS');
    for (const [name, value] of records.flatMap(({ fields }) => Object.entries(fields))) {
      if (!COLUMNS[name]) return refuse(422, 'UNKNOWN_FIELD_NAME', `Unknown field name: "${name}"`);
      if (value !== null && typeof value !== COLUMNS[name]) return refuse(422, 'INVALID_VALUE_FOR_COLUMN');
    }
    const matches = ({ id, fields }, row) =>
      performUpsert?.fieldsToMergeOn.every((key) => row.fields[key] === fields[key]) ?? row.id === id;
    const targets = records.map((each) => rows.find((row) => matches(each, row)));
    if (method === 'PATCH' && !performUpsert && targets.includes(undefined)) return refuse(422, 'ROW_DOES_NOT_EXIST');
    return { records: records.map(({ fields }, index) => store(fields, targets[index])) };
  }

  function answer({ method, path, query, body }) {
    if (path === '/meta/bases') return { bases: [{ id: 'app1', name: 'Team' }] };
    if (path === '/meta/bases/app1/tables') return { tables: [{ id: 'tbl1', name: 'People' }] };
    const [found, rest] = /^\/app1\/People(?:\/(\w+))?$/.exec(path) ?? [];
    if (!found) return refuse(403, 'INVALID_PERMISSIONS_OR_MODEL_NOT_FOUND');
    if (rest === 'listRecords' && method === 'POST') return list(body);
    if (method === 'POST' || method === 'PATCH') return write(method, body);
    const index = rows.findIndex(({ id }) => id === (rest ?? query['records[]']));
    if (index < 0) return refuse(404, 'NOT_FOUND');
    return method === 'GET' ? shown(rows[index]) : { records: [{ id: rows.splice(index, 1)[0].id, deleted: true }] };
  }

  return { rows, store, answer };
}
