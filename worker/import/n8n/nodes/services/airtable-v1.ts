import { valueAt } from '../../../../workflow/json.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import type { Item } from '../../steps/item.ts';
import { js, member, withoutFields } from '../../syntax/code.ts';
import { type ApiCall, address, limitOf, MOST_PAGES, renamed, wholeBody } from './api.ts';

/** Version 1 gives records as the API does, and takes their fields from the item. */
export function firstVersionCall({ parameters }: NodeContext): ApiCall & { runsOnce?: boolean } {
  const place = (item: Item) => [item.optional(parameters.raw('application')), item.optional(parameters.raw('table'))];
  const tableUrl = (item: Item) => address`https://api.airtable.com/v0/${place(item)[0]}/${place(item)[1]}`;
  const id = (item: Item) => item.optional(parameters.raw('id'));
  if ([parameters.raw('application'), parameters.raw('table')].some((locator) => valueAt(locator, ['mode']) === 'url'))
    throw new Unconvertible('It names its base or table by an address');

  const operation = parameters.choice('operation', ['read', 'list', 'append', 'update']);
  if (operation === 'read')
    return {
      config: (item) => ({ url: address`https://api.airtable.com/v0/${place(item)[0]}/${place(item)[1]}/${id(item)}` }),
      gives: wholeBody,
    };
  if (operation === 'list') {
    const options = { filterByFormula: 'filterByFormula', view: 'view', fields: 'fields[]' };
    return {
      runsOnce: true,
      config: (item) => ({
        url: tableUrl(item),
        query: {
          ...renamed(parameters.within('additionalOptions'), item, options),
          maxRecords: limitOf(parameters, true, 100, 100),
        },
        paging: { by: 'cursor', items: 'records', next: 'offset', parameter: 'offset', max: MOST_PAGES },
      }),
      gives: (output) => ({ list: js`${output}.items` }),
    };
  }
  const isUpdate = operation === 'update';
  const fieldsOf = (item: Item) =>
    parameters.flag(isUpdate ? 'updateAllFields' : 'addAllFields', true)
      ? withoutFields(item.json, ['id'])
      : Object.fromEntries(
          [parameters.fixed('fields', [])].flat().map((name) => [name, member(item.json, String(name))]),
        );
  return {
    config: (item) => ({
      url: tableUrl(item),
      method: isUpdate ? 'PATCH' : 'POST',
      body: {
        records: [{ id: isUpdate ? id(item) : undefined, fields: fieldsOf(item) }],
        typecast: parameters.flag('options.typecast') || undefined,
      },
    }),
    gives: (output) => ({ json: js`${output}.body.records[0]` }),
  };
}
