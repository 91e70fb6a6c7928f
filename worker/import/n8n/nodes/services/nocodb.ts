import { resultSlot } from '../../items/slots.ts';
import type { Stream } from '../../items/stream.ts';
import type { Parameters } from '../../source/parameters.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { forOneItem } from '../../steps/loop.ts';
import { perItem, prepare } from '../../steps/per-item.ts';
import { type Code, js } from '../../syntax/code.ts';
import { type ApiCall, address, apiConnection, callApi, limitOf, renamed, wholeBody } from './api.ts';
import { rowOf } from './rows.ts';

const PAGE_SIZE = 100;
const ADVICE = "Give its connection the server's URL, the header xc-token and an API token";

const tableOf = (parameters: Parameters, item: Item) => item.optional(parameters.raw('table'));
const recordsOf = (parameters: Parameters, item: Item) => address`api/v2/tables/${tableOf(parameters, item)}/records`;
const filterOf = (parameters: Parameters, item: Item) =>
  renamed(parameters.within('options'), item, { where: 'where', viewId: 'viewId' });

const pageOf = (parameters: Parameters, limit: number): ApiCall => ({
  config: (item) => ({
    url: recordsOf(parameters, item),
    query: { ...filterOf(parameters, item), limit, offset: item.result('offset') },
  }),
  gives: (output) => ({ list: js`${output}.body.list` }),
});

/** NocoDB refuses an offset past its last record, where `paging` would ask for one. So the records are counted first. */
function readAll(node: NodeContext): Stream {
  const { parameters } = node;
  const request = { type: 'http/request', connection: apiConnection(node, 'http-header', ADVICE) };
  const config = (item: Item) => ({
    url: address`api/v2/tables/${tableOf(parameters, item)}/records/count`,
    query: filterOf(parameters, item),
  });
  return forOneItem(node, (input) => {
    const counted = prepare(node, 'count', { ...request, config }, input);
    const length = js`Math.ceil(${node.item(counted).result('count')}.body.count / ${PAGE_SIZE})`;
    const offsets = js`Array.from({ length: ${length} }, (_, page) => page * ${PAGE_SIZE})`;
    const list = { code: offsets, at: (offset: Code) => ({ [resultSlot('offset')]: offset }), mayBeEmpty: true };
    return perItem(node, { ...request, ...pageOf(parameters, PAGE_SIZE) }, { ...counted, list });
  });
}

function write(parameters: Parameters, method: string): ApiCall {
  const row = (item: Item) => rowOf(parameters, item, 'fieldName');
  return {
    config: (item) => ({ url: recordsOf(parameters, item), method, body: [row(item)] }),
    // The answer holds only the id.
    gives: (output, item) => ({ json: js`{ ...${row(item)}, ...${output}.body[0] }` }),
  };
}

export default defineConverter({
  kinds: ['nocoDb'],
  convert(node) {
    const { parameters } = node;
    if (node.version < 3) throw new Unconvertible('Versions 1 and 2 of NocoDB use an API that it has replaced');
    parameters.choice('version', ['3']);
    parameters.choice('resource', ['row']);
    // A table's id is unique, so its workspace and base only served to choose it.
    parameters.ignore('authentication', 'workspaceId', 'projectId');
    const call = (what: ApiCall) => callApi(node, 'http-header', ADVICE, what);
    const operation = parameters.choice('operation', ['get', 'getAll', 'create', 'update']);
    if (operation === 'getAll') {
      const limit = limitOf(parameters, false, 50, PAGE_SIZE);
      return limit === undefined ? readAll(node) : call(pageOf(parameters, limit));
    }
    if (operation !== 'get') return call(write(parameters, operation === 'create' ? 'POST' : 'PATCH'));
    const url = (item: Item) =>
      address`api/v2/tables/${tableOf(parameters, item)}/records/${item.optional(parameters.raw('id'))}`;
    return call({ config: (item) => ({ url: url(item) }), gives: wholeBody });
  },
});
