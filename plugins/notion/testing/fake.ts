import { reply } from '../../_sdk/testing/kit.ts';

const TYPES = {
  Name: 'title',
  Count: 'number',
  Tags: 'multi_select',
  Due: 'date',
  Done: 'checkbox',
  Links: 'relation',
};
const SHOWN_RELATIONS = 25;
const refuse = (status, code, message = code) => reply(status, { object: 'error', status, code, message });
const thisMinute = () => new Date(Math.floor(Date.now() / 60_000) * 60_000).toISOString();

function listOf(items, { start_cursor: start = 0, page_size: size = 100 }) {
  if (size > 100) return refuse(400, 'validation_error', 'body.page_size should be ≤ 100');
  const end = Number(start) + size;
  return { results: items.slice(start, end), next_cursor: end < items.length ? String(end) : null };
}

function problemWith(properties) {
  return Object.entries(properties).find(([name, value]) => {
    const given = value[TYPES[name]];
    if (TYPES[name] === 'number' && given !== null) return typeof given !== 'number';
    return given === undefined || value.title?.some(({ text }) => text.content.length > 2000);
  });
}

function shown({ values, markdown: _, ...page }) {
  const properties = Object.entries(values).map(([name, given]) => {
    const title = given.title?.map(({ text }) => ({ plain_text: text.content }));
    const relation = given.relation && {
      relation: given.relation.slice(0, SHOWN_RELATIONS),
      has_more: given.relation.length > SHOWN_RELATIONS,
    };
    return [name, { id: name, type: TYPES[name], ...given, ...(title && { title }), ...relation }];
  });
  return { ...page, url: `https://notion.test/Page-${page.id}`, properties: Object.fromEntries(properties) };
}

/** The data source `ds1`. Like Notion, it keeps times in whole minutes. It knows filters on times alone. */
export function fakeNotion() {
  const pages = [];

  function store({ properties = {}, markdown }, page) {
    const stored = page ?? { id: String(pages.length + 1).padStart(32, 'a'), created_time: thisMinute(), markdown };
    if (!page) pages.push(stored);
    return shown(
      Object.assign(stored, { last_edited_time: thisMinute(), values: { ...stored.values, ...properties } }),
    );
  }

  function passes(page, { timestamp, ...rule }) {
    const { on_or_after: since = '', before = 'z' } = rule[timestamp];
    return page[timestamp] >= since && page[timestamp] < before;
  }

  function answer({ method, path, query, headers, body = {} }) {
    if (!headers['notion-version']) return refuse(400, 'missing_version');
    const problem = problemWith(body.properties ?? {});
    if (problem) return refuse(400, 'validation_error', `${problem[0]} is not valid`);
    if (path === '/search' && body.filter.value === 'data_source')
      return listOf([{ id: 'ds1', title: [{ plain_text: 'Tasks' }] }], body);
    if (path === '/data_sources/ds1')
      return { properties: Object.fromEntries(Object.entries(TYPES).map(([id, type]) => [id, { id, type }])) };
    if (path === '/data_sources/ds1/query')
      return listOf(
        pages.filter((page) => (body.filter?.and ?? []).every((rule) => passes(page, rule))).map(shown),
        body,
      );
    if (path === '/pages' && body.parent.data_source_id === 'ds1') return store(body);
    const [, area, id, part, property] = path.split('/');
    const page = pages.find((each) => area === 'pages' && each.id === id);
    if (!page) return refuse(404, 'object_not_found');
    if (part === 'properties')
      return listOf(
        page.values[property].relation.map((relation) => ({ relation })),
        query,
      );
    if (part !== 'markdown') return method === 'PATCH' ? store(body, page) : shown(page);
    if (method === 'PATCH') page.markdown += `\n${body.insert_content.content}`;
    return { id, markdown: page.markdown, truncated: false };
  }

  return { pages, store, answer };
}
