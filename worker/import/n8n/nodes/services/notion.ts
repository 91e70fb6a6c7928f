import { formatted, isoOf } from '../../expressions/times.ts';
import type { Parameters } from '../../source/parameters.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { perItem } from '../../steps/per-item.ts';
import { Code, type Fields, js, member, type Value } from '../../syntax/code.ts';
import { address, apiConnection, idIn } from './api.ts';

const ID = /[0-9a-f]{8}-?[0-9a-f]{4}-?[0-9a-f]{4}-?[0-9a-f]{4}-?[0-9a-f]{12}/;
const TEXT_BLOCKS = [
  'paragraph',
  'heading_1',
  'heading_2',
  'heading_3',
  'bulleted_list_item',
  'numbered_list_item',
  'to_do',
  'toggle',
] as const;

const richText = (content: Value) => [{ text: { content } }];

/** A row's key is the property's name and type, as in `Status|select`. */
function propertyOf(row: Parameters, item: Item): [string, Value] {
  const [, name = '', type = ''] = /^(.*)\|(\w+)$/s.exec(row.text('key')) ?? [];
  const value = (key: string, fallback?: unknown) => item.value(row.raw(key, fallback));
  row.choice('richText', ['false']);
  const values: Record<string, () => Value> = {
    title: () => richText(item.text(row.raw('title'))),
    rich_text: () => richText(item.text(row.raw('textContent'))),
    number: () => value('numberValue', 0),
    checkbox: () => value('checkboxValue', false),
    url: () => value('urlValue', ''),
    email: () => value('emailValue', ''),
    phone_number: () => value('phoneValue', ''),
    select: () => ({ name: value('selectValue', '') }),
    status: () => ({ name: value('statusValue', '') }),
    multi_select: () =>
      js`[${value('multiSelectValue', [])}].flat().flatMap((names) => names.split(",")).map((name) => ({ name: name.trim() }))`,
    relation: () =>
      js`[${value('relationValue', [])}].flat(2).flatMap((ids) => ids.split(",")).map((id) => ({ id: id.trim() }))`,
    date() {
      const time = { value: value('date'), zone: row.text('timezone') || item.zone() };
      return { start: row.flag('includeTime', true) ? isoOf(time) : formatted(time, 'yyyy-MM-dd') };
    },
  };
  if (!Object.hasOwn(values, type))
    throw new Unconvertible(`It sets the property "${row.text('key')}", whose type is not converted`);
  return [name, { [type]: values[type]?.() }];
}

function blocksOf(parameters: Parameters, item: Item): Value {
  const blocks = parameters.rows('blockUi.blockValues').map((row) => {
    const type = row.choice('type', TEXT_BLOCKS);
    row.choice('richText', ['false']);
    return { object: 'block', type, [type]: { rich_text: richText(item.text(row.raw('textContent'))) } };
  });
  return blocks.length > 0 ? blocks : undefined;
}

/** Each property as `property_<name>`, with its plain value. */
const SIMPLIFY = new Code(`(page) => {
  const plain = ({ type, [type]: value }) => {
    if (type === "title" || type === "rich_text") return value.map((part) => part.plain_text).join("");
    if (type === "select" || type === "status") return value?.name ?? null;
    if (type === "formula") return value[value.type];
    return Array.isArray(value) ? value.map((one) => one.person?.email ?? one[one.type]?.url ?? one.name ?? one.id) : value;
  };
  const entries = Object.entries(page.properties);
  const keyOf = (name) => "property_" + name.replace(/([a-z\\d])([A-Z])/g, "$1 $2").toLowerCase().match(/[a-z\\d]+/g)?.join("_");
  const title = entries.find(([, { type }]) => type === "title");
  return { id: page.id, name: title && plain(title[1]), url: page.url, ...Object.fromEntries(entries.map(([name, one]) => [keyOf(name), plain(one)])) };
}`);

export default defineConverter({
  kinds: ['notion'],
  convert(node) {
    const { parameters } = node;
    if (node.version < 2) throw new Unconvertible('Version 1 of Notion has other settings');
    const isInDatabase = parameters.choice('resource', ['page', 'databasePage']) === 'databasePage';
    const operation = isInDatabase
      ? parameters.choice('operation', ['create', 'update', 'get', 'getAll'])
      : parameters.choice('operation', ['create']);
    const isSimple = parameters.flag('simple', true);
    const itemOf = (page: Code) => ({ json: isSimple ? js`${SIMPLIFY}(${page})` : page });
    const id = (item: Item, name: string) => idIn(parameters.raw(name), item, ID);
    const properties = (item: Item) =>
      Object.fromEntries(parameters.rows('propertiesUi.propertyValues').map((row) => propertyOf(row, item)));
    const icon = parameters.has('options.icon') ? { emoji: parameters.text('options.icon') } : undefined;

    function requestFor(item: Item): Fields {
      if (operation === 'get') return { url: address`https://api.notion.com/v1/pages/${id(item, 'pageId')}` };
      if (operation === 'update')
        return {
          url: address`https://api.notion.com/v1/pages/${id(item, 'pageId')}`,
          method: 'PATCH',
          body: { properties: properties(item), icon },
        };
      if (operation === 'getAll') {
        const filter =
          parameters.choice('filterType', ['none', 'json']) === 'json'
            ? item.parsed(parameters.raw('filterJson'))
            : undefined;
        const paging = {
          by: 'cursor',
          items: 'results',
          next: 'next_cursor',
          parameter: 'start_cursor',
          sendIn: 'body',
        };
        return {
          url: address`https://api.notion.com/v1/databases/${id(item, 'databaseId')}/query`,
          method: 'POST',
          body: { filter, page_size: 100 },
          paging,
        };
      }
      const parentId = id(item, isInDatabase ? 'databaseId' : 'pageId');
      if (parentId === undefined) node.note('setup', 'No parent was chosen for the page. Give its id in the body');
      const own = properties(item);
      const title = item.text(parameters.raw('title'));
      const hasTitle = Object.values(own).some((property) => member(property, 'title'));
      const parent = { [isInDatabase ? 'database_id' : 'page_id']: parentId ?? '' };
      const body = {
        parent,
        properties: hasTitle ? own : { title: { title: richText(title) }, ...own },
        children: blocksOf(parameters, item),
        icon,
      };
      return { url: 'https://api.notion.com/v1/pages', method: 'POST', body };
    }

    const limit = operation === 'getAll' && !parameters.flag('returnAll') ? parameters.number('limit', 50) : undefined;
    return perItem(node, {
      type: 'http/request',
      connection: apiConnection(
        node,
        'http-bearer',
        "Give its connection the base URL https://api.notion.com and the integration's secret",
      ),
      config: (item) => ({ ...requestFor(item), headers: { 'Notion-Version': '2022-06-28' } }),
      gives: (output) =>
        operation === 'getAll'
          ? { list: limit ? js`${output}.items.slice(0, ${limit})` : js`${output}.items`, each: itemOf }
          : itemOf(js`${output}.body`),
    });
  },
});
