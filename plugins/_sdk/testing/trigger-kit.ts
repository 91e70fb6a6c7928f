import { connectionTypesOf, type PollPage, type Trigger } from '../index.ts';
import { itemsById, pagesOfPoll, stableJson, startsRun } from '../polling.ts';
import { connectionContext, memoryFiles, type TestOptions } from './kit.ts';

export const TEST_HOOK_URL = 'https://runnel.test/hooks/services/test';
export const TEST_HOOK_SECRET = 'testhooksecret0123456789';

const asStored = (value: unknown): unknown => (value === undefined ? undefined : JSON.parse(JSON.stringify(value)));

interface Found {
  data: unknown;
  isNew?: boolean;
}

function required<Part>(part: Part | undefined, name: string): Part {
  if (part === undefined) throw new Error(`The trigger has no ${name}`);
  return part;
}

/**
 * A published trigger, against a service that `answer` plays. `poll`, `test` and `deliver` each give the `trigger`
 * values of the runs that would start, checked against the output schema. The first poll only records.
 */
export function createTrigger(trigger: Trigger, config: Record<string, unknown> = {}, options: TestOptions = {}) {
  const isConnected = !Array.isArray(trigger.connection) || options.connection;
  const { calls, context } = connectionContext(isConnected ? connectionTypesOf(trigger)[0] : undefined, options);
  const input = trigger.input.parse(config);
  const state = { calls, files: memoryFiles(), cursor: undefined as unknown, registration: undefined as unknown };
  const versions = new Map<string, string>();
  const waiting: Found[] = [];
  let isFirst = true;

  function record(page: PollPage, isQuiet: boolean) {
    const items = itemsById(page.items);
    for (const [id, { version, data }] of items) {
      if (versions.get(id) === stableJson(version)) continue;
      const isNew = !versions.has(id);
      versions.set(id, stableJson(version));
      if (!isQuiet && startsRun(page, isNew)) waiting.push({ data, isNew });
    }
    for (const id of page.isWholeList ? versions.keys() : []) if (!items.has(id)) versions.delete(id);
    if (page.cursor !== undefined) state.cursor = asStored(page.cursor);
  }

  /** Items stay in `found` until all are done, so a call after a failure gives them again. */
  async function outputsOf(found: Found[]) {
    const outputs: unknown[] = [];
    for (const item of found) {
      const data = asStored(item.data);
      if (trigger.accepts && !trigger.accepts(data, input)) continue;
      const itemContext = { ...context, isNew: item.isNew ?? true, files: state.files };
      const output = trigger.complete ? await trigger.complete(data, input, itemContext) : data;
      if (output === undefined) continue;
      trigger.output.parse(output);
      outputs.push(output);
    }
    found.length = 0;
    return outputs;
  }

  const registrationContext = () => ({
    ...context,
    url: TEST_HOOK_URL,
    secret: TEST_HOOK_SECRET,
    registration: state.registration,
    isFirst,
  });

  return Object.assign(state, {
    async poll() {
      const mode = isFirst ? 'first' : 'later';
      const readPage = async (page: unknown) =>
        required(trigger.poll, 'poll')(input, { ...context, mode, cursor: state.cursor, page });
      for await (const page of pagesOfPoll(readPage)) record(page, isFirst);
      isFirst = false;
      return outputsOf(waiting);
    },
    async test() {
      const { items } = await required(trigger.poll, 'poll')(input, {
        ...context,
        mode: 'test',
        cursor: undefined,
        page: undefined,
      });
      return outputsOf([...itemsById(items).values()]);
    },
    async register() {
      state.registration = asStored(await required(trigger.webhook, 'webhook').register(input, registrationContext()));
      isFirst = false;
    },
    unregister: () => required(trigger.webhook, 'webhook').unregister(input, registrationContext()),
    async deliver(request: Request) {
      const body = new Uint8Array(await request.arrayBuffer());
      const delivery = { headers: request.headers, body, secret: TEST_HOOK_SECRET, registration: state.registration };
      record({ items: await required(trigger.webhook, 'webhook').receive(input, delivery) }, false);
      return outputsOf(waiting);
    },
    choices: (name: string, form = config) => required(trigger.options?.[name], `choices for "${name}"`)(context, form),
  });
}
