import {
  ActionError,
  defineTrigger,
  type FoundItem,
  field,
  type Http,
  listAtPath,
  type PagePosition,
  pagingField,
  readPages,
  valueAtPath,
  z,
} from '../_sdk/index.ts';
import { stableJson } from '../_sdk/polling.ts';
import { connections } from './connections.ts';

const input = z.object({
  url: field.text('URL', { example: 'https://api.example.com/orders' }).trim().min(1),
  items: field
    .text('List', { description: 'Its path in the body. Leave it empty when the body is the list', example: 'data' })
    .optional(),
  id: field.text('Id', { description: 'The path, in an item, of what tells it from the others' }).default('id'),
  version: field
    .text('Version', {
      description: 'The path of a value that changes with the item. With it, a changed item starts a run too',
      example: 'updated_at',
    })
    .optional(),
  headers: field.keyValue('Headers', { group: 'Request' }).optional(),
  paging: pagingField({ group: 'Paging' }).optional(),
});

type Input = z.output<typeof input>;

async function readList({ url, headers, items, paging }: Input, http: Http, from?: PagePosition) {
  if (!paging) return { list: listAtPath(await http.json({ url, headers }, z.unknown()), items) };
  const pages = readPages(http, {
    request: { url, headers },
    paging: { ...paging, items: paging.items || items },
    from,
  });
  const { value: page } = await pages.next();
  return { list: page.items as unknown[], next: page.next as PagePosition | undefined };
}

function describeFields(item: unknown): string {
  const names = typeof item === 'object' && item !== null ? Object.keys(item) : [];
  return names.length > 0 ? `Its fields are ${names.slice(0, 20).join(', ')}` : `It is ${JSON.stringify(item)}`;
}

function toItem({ id: idPath, version: versionPath }: Input, data: unknown, index: number): FoundItem {
  // In a list of plain texts or numbers, each is its own id.
  const id = typeof data === 'object' ? valueAtPath(data, idPath) : data;
  if (typeof id !== 'number' && (typeof id !== 'string' || id === ''))
    throw new ActionError(
      `Item ${index + 1} has no text or number at "${idPath}" to serve as its id. ${describeFields(data)}`,
    );
  return { id, version: versionPath ? valueAtPath(data, versionPath) : undefined, data };
}

/** An id that is not unique, or a version that is not there, would lose items without a sign. */
function refuseWrongPaths({ id: idPath, version: versionPath }: Input, items: FoundItem[]): void {
  const earlier = new Map<string, unknown>();
  for (const { id, data } of items) {
    const key = String(id);
    if (earlier.has(key) && stableJson(earlier.get(key)) !== stableJson(data))
      throw new ActionError(
        `Two different items have the id ${JSON.stringify(id)} at "${idPath}". Choose a field that is unique`,
      );
    earlier.set(key, data);
  }
  if (versionPath && items[0] && items.every(({ version }) => version === undefined))
    throw new ActionError(`No item has a version at "${versionPath}". ${describeFields(items[0].data)}`);
}

export const poll = defineTrigger({
  slug: 'poll',
  label: 'Poll a URL',
  description: 'Starts for each new item in a list that an API gives',
  keywords: ['watch', 'new item', 'api', 'http', 'json'],
  connection: connections,
  takesAnyService: true,
  input,
  output: z.unknown().meta({ description: 'The item' }),
  async poll(settings, { http, page }) {
    const { list, next } = await readList(settings, http, page as PagePosition | undefined);
    const items = list.map((data, index) => toItem(settings, data, index));
    refuseWrongPaths(settings, items);
    return { items, next };
  },
});
