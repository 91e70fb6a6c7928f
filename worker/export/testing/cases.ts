import { MODEL_KEY } from '../../../plugins/_models/testing/mock-model.ts';
import { node, post, quickRetry, set, webhook, workflow } from '../../testing/documents.ts';

// Workflows that the engine and every target must run alike. Each is a function of its own address on the mock.
// `racing` says that the order of its calls is open. `status` keeps a case from passing by failing everywhere.

const condition = (test, rest) => node('flow/condition', { if: test }, rest);
const get = (url, rest) => node('http/request', { url }, rest);
const code = (source, input, rest) => node('data/code', { code: source, input }, rest);
const GOES_ON = { onError: 'continue' };

export const HOSTILE = `it's "quoted" \`tick\` \${process.exit(9)} */ /* \\ \u2028 \u2029 \r\n </script> @ts-nocheck é 日本 😀 \u202e`;

export const VARIABLES = { region: 'eu west', threshold: 100, suffix: '' };
export const connectionsAt = (origin) => [
  { name: 'shop-api', type: 'http-bearer', values: { baseUrl: origin, token: 'shop-token-5f2c91' } },
  { name: 'team-slack', type: 'slack', values: { baseUrl: `${origin}/services`, apiKey: 'xoxb-slack-77aa01' } },
  { name: 'model', type: 'openai-compatible', values: { baseUrl: `${origin}/model`, apiKey: MODEL_KEY } },
  { name: 'images', type: 'fal', values: { baseUrl: `${origin}/services`, apiKey: 'fal-key-90be13' } },
];
export const ENVIRONMENT = (origin) => ({
  PUBLIC_URL: 'http://export.test/',
  VAR_REGION: 'eu west',
  VAR_THRESHOLD: '100',
  VAR_SUFFIX: '',
  SHOP_API_BASE_URL: origin,
  SHOP_API_TOKEN: 'shop-token-5f2c91',
  TEAM_SLACK_BASE_URL: `${origin}/services`,
  TEAM_SLACK_API_KEY: 'xoxb-slack-77aa01',
  MODEL_BASE_URL: `${origin}/model`,
  MODEL_API_KEY: MODEL_KEY,
  IMAGES_BASE_URL: `${origin}/services`,
  IMAGES_API_KEY: 'fal-key-90be13',
});

const orders = [
  { id: 1, total: 250, customer: 'ada' },
  { id: 2, total: 40, customer: 'grace' },
  { id: 3, total: 120, customer: 'ada' },
];

const withModel = (type, config, rest) => node(type, { model: 'mock', ...config }, { connection: 'model', ...rest });
const classify = (answer, config) =>
  withModel('ai/classify', {
    text: JSON.stringify({ text: JSON.stringify(answer) }),
    classes: [{ port: 'bug' }, { port: 'praise' }],
    ...config,
  });

export const cases = {
  conditions: {
    input: { total: 250, tier: 'gold', note: 'a/b?c&d "e"' },
    document: (url) =>
      workflow(
        {
          large: condition('{{ trigger.total > vars.threshold }}', { label: 'Is it large?' }),
          notify: post(`${url}/notify/{{ trigger.note }}?r={{ vars.region }}`, '{"note": "{{ trigger.note }}"}'),
          archive: post(`${url}/archive`),
          ruled: condition({
            all: [
              { left: '{{ trigger.total }}', operator: 'equals', right: '250.0', type: 'number' },
              { any: [{ left: '{{ trigger.tier }}', operator: 'matchesRegex', right: '^g' }, '{{ trigger.no.such }}'] },
            ],
          }),
          done: post(`${url}/done`, { via: '{{ (steps.notify ?? steps.archive).status }}', gone: '{{ trigger.x }}' }),
          small: condition('{{ trigger.total < 10 || vars.suffix !== "" || vars.missing !== undefined }}'),
          last: post(`${url}/last`, 'Got {{ trigger }}{{ null }}'),
        },
        'start -> large, large.true -> notify -> ruled, large.false -> archive -> ruled, ruled.true -> done -> small, small.false -> last',
      ),
  },

  switches: {
    racing: true,
    input: { kind: 'b', n: 7 },
    document: (url) => {
      const kinds = ['a', 'b'].map((port) => ({ port, if: `{{ trigger.kind === '${port}' }}` }));
      const sizes = [1, 5, 9].map((least) => ({ port: `over${least}`, if: `{{ trigger.n > ${least} }}` }));
      const calls = ['a', 'b', 'other', 'one', 'five', 'nine'].map((id) => [id, post(`${url}/${id}`)]);
      return workflow(
        {
          kind: node('flow/switch', { cases: kinds }),
          size: node('flow/switch', { cases: sizes, match: 'all' }),
          ...Object.fromEntries(calls),
        },
        `start -> kind, kind.a -> a -> size, kind.b -> b -> size, kind.default -> other -> size,
         size.over1 -> one, size.over5 -> five, size.over9 -> nine`,
      );
    },
  },

  'parallel branches and a merge': {
    racing: true,
    document: (url) =>
      workflow(
        {
          users: post(`${url}/echo`, [{ id: 1, name: 'ada' }, { id: 2 }]),
          totals: post(`${url}/echo`, [{ id: '1', total: 5 }]),
          audit: post(`${url}/audit`, '{{ steps.totals.body.echo }}'),
          off: post(`${url}/off`, {}, { disabled: true }),
          stray: post(`${url}/stray`),
          joined: node('flow/merge', {
            inputs: ['{{ steps.users.body.echo }}', '{{ steps.totals.body.echo }}', '{{ steps.off }}'],
            mode: 'field',
            join: 'left',
          }),
        },
        'start -> users -> off -> joined, start -> totals -> audit -> joined',
      ),
  },

  'crossing branches and a join that takes the first': {
    racing: true,
    document: (url) =>
      workflow(
        {
          a: post(`${url}/a`),
          b: post(`${url}/b`),
          c: post(`${url}/c`, '{{ [steps.a.status, steps.b.status] }}'),
          d: post(`${url}/d`, '{{ steps.b.body }}'),
          // It is answered only once `first` has been called, so a join that waited for it would never end.
          slow: post(`${url}/held-until/first`),
          first: post(`${url}/first`, {}, { join: 'any' }),
        },
        'start -> a -> c, start -> b -> c, b -> d -> first, start -> slow -> first',
      ),
  },

  loops: {
    input: { orders },
    document: (url) =>
      workflow(
        {
          batches: node('flow/loop', { items: '{{ trigger.orders }}', batchSize: 2, collect: '{{ steps.each }}' }),
          each: node('flow/loop', { items: '{{ loop.item }}', collect: '{{ steps.ship?.body.echo }}' }),
          large: condition('{{ loop.item.total > 100 }}'),
          ship: post(`${url}/echo`, { at: '{{ loop }}', batch: '{{ steps.batches.index }}' }),
          poll: node('flow/repeat', { until: '{{ steps.ask.body.count >= 3 }}', delay: '5ms', collect: '{{ loop }}' }),
          ask: get(`${url}/count`),
          endless: node('flow/repeat', { until: false, max: 2 }, GOES_ON),
        },
        'start -> batches, batches.each -> each, each.each -> large, large.true -> ship, batches.done -> poll, poll.each -> ask, poll.done -> endless',
        { output: '{{ [steps.batches, steps.poll, steps.endless] }}' },
      ),
  },

  'steps that run for each item': {
    input: { orders },
    document: (url) =>
      workflow(
        {
          outer: node('flow/loop', { items: ['a', 'b'], collect: '{{ steps.ship.results }}', flatten: true }),
          ship: post(
            `${url}/echo`,
            { id: '{{ item.id }}', at: '{{ loop.item + index }}', who: '{{ hash(item.customer) }}' },
            { each: { items: '{{ trigger.orders }}', collect: '{{ [steps.ship.body.echo, index] }}', flatten: true } },
          ),
          some: code('if (input === 2) throw new Error("two"); return input', '{{ item }}', {
            each: { items: [1, 2, 3] },
            ...GOES_ON,
          }),
          doubling: node('flow/repeat', { until: '{{ steps.n >= 8 }}', collect: '{{ [steps.n, 0] }}', flatten: true }),
          n: set('{{ (loop.previous?.[0] ?? 1) * 2 }}'),
        },
        'start -> outer, outer.each -> ship, outer.done -> some -> doubling, doubling.each -> n',
        { output: '{{ [steps.outer, steps.some.results.map((r) => r.error ? "failed" : r), steps.doubling] }}' },
      ),
  },

  'passes at the same time': {
    racing: true,
    document: (url) =>
      workflow(
        {
          all: node('flow/loop', {
            items: ['held-until/last', 'x', 'last'],
            concurrency: 2,
            collect: '{{ loop.item }}',
          }),
          send: post('{{ steps.base + "/" + loop.item }}'),
          base: set(url),
        },
        'start -> base -> all, all.each -> send',
      ),
  },

  'retries and timeouts': {
    document: (url) =>
      workflow(
        {
          flaky: post(`${url}/flaky`, { same: 'each time' }, quickRetry(3)),
          down: post(`${url}/down`, {}, { ...quickRetry(2), ...GOES_ON }),
          final: post(`${url}/refused`, {}, { ...quickRetry(5), onError: 'branch' }),
          unreached: post(`${url}/unreached`),
          hung: post(`${url}/held-until/never`, {}, { ...quickRetry(1), timeout: '3s', ...GOES_ON }),
          fine: post(`${url}/echo`, { error: 'only data' }, { onError: 'branch' }),
          onward: post(`${url}/onward`),
        },
        'start -> flaky -> down -> final -> unreached, final.error -> hung -> fine -> onward, fine.error -> unreached',
        { output: '{{ steps }}' },
      ),
  },

  'a failure that lets other branches finish': {
    racing: true,
    status: 'failed',
    document: (url) =>
      workflow(
        {
          before: post(`${url}/before`),
          stop: node('flow/fail', { message: 'Stopped at {{ steps.before.status }}' }),
          after: post(`${url}/after`),
          slow: post(`${url}/held-until/before`),
          pause: node('flow/delay', { for: '200ms' }),
          late: post(`${url}/late`),
        },
        'start -> before -> stop -> after, start -> slow -> pause -> late -> after',
      ),
  },

  'templates that fail': {
    input: { name: 'ada' },
    document: (url) => {
      const failing = {
        inText: post(`${url}/a`, { text: 'Hi {{ trigger.nick }}' }),
        inUrl: post(`${url}/{{ trigger.nick }}`),
        broken: set('{{ trigger.nick.first }}'),
        unset: set('{{ trigger.nick }}'),
        required: get('{{ trigger.nick }}'),
        notANumber: post(`${url}/b`, { amount: '{{ trigger.price * 2 }}' }),
        dots: get(`${url}/c/{{ ".." }}`),
        notAList: node('flow/loop', { items: '{{ trigger.name }}' }),
        badDelay: node('flow/delay', { until: '{{ trigger.name }}' }),
        throws: code('throw new Error("no")'),
      };
      const nodes = Object.entries(failing).map(([id, fields]) => [id, { ...fields, ...GOES_ON }]);
      const output = Object.keys(failing).map((id) => [id, `{{ steps.${id}?.error ? 'failed' : 'ran' }}`]);
      const chains = Object.keys(failing).map((id) => `start -> ${id}`);
      return workflow(Object.fromEntries(nodes), chains.join(','), { output: Object.fromEntries(output) });
    },
  },

  waits: {
    events: [
      ['paid', { amount: 5 }],
      ['approval:ok', { approved: true, comment: 'Fine' }],
      ['approval:no', { approved: false }],
    ],
    document: (url) =>
      workflow(
        {
          nap: node('flow/delay', { for: '20ms' }),
          past: node('flow/delay', { until: '2020-01-01T00:00:00Z' }),
          paid: node('flow/wait-event', { event: 'paid', timeout: '1h' }),
          never: node('flow/wait-event', { event: 'never ever', timeout: '30ms' }),
          ok: node('flow/approval', { message: 'Pay {{ steps.paid.payload.amount }}?' }),
          no: node('flow/approval'),
          ignored: node('flow/approval', { timeout: '30ms' }),
          done: post(`${url}/done`, '{{ steps }}'),
          wrong: post(`${url}/wrong`),
        },
        `start -> nap -> past -> paid -> never, never.timeout -> ok, ok.approved -> no, no.rejected -> ignored,
         ignored.timeout -> done, ignored.approved -> wrong`,
      ),
  },

  'an approval by two of three named people': {
    events: ['a', 'stranger', 'A', 'c'].map((name) => ['approval:ok', { approved: true, by: `${name}@example.com` }]),
    expected: { status: 'succeeded', output: [true, 'a@example.com', 'c@example.com'], calls: [] },
    document: () =>
      workflow(
        { ok: node('flow/approval', { approvers: ['a', 'b', 'c'].map((name) => `${name}@example.com`), required: 2 }) },
        'start -> ok',
        { output: '{{ [steps.ok.approved, ...steps.ok.decisions.map((decision) => decision.by)] }}' },
      ),
  },

  'an approval by its link': {
    followsLink: true,
    document: (url) =>
      workflow(
        {
          each: node('flow/loop', { items: [1], collect: '{{ steps.ok }}' }),
          ask: post(`${url}/ask`, { link: '{{ run.links.ok }}', page: '{{ /^http/.test(run.url) }}' }),
          ok: node('flow/approval'),
        },
        'start -> each, each.each -> ask -> ok',
      ),
  },

  'called workflows': {
    called: {
      double: (url) =>
        workflow({ send: post(`${url}/echo`, { n: '{{ trigger.n * 2 }}' }) }, 'start -> send', {
          output: '{{ steps.send.body.echo.n }}',
        }),
      refuse: (url) => workflow({ send: post(`${url}/refused`) }, 'start -> send'),
    },
    document: (_url, ids) =>
      workflow(
        {
          one: node('flow/run-workflow', { workflow: ids.double, input: { n: 2 } }),
          many: node('flow/run-sequence', {
            workflows: [ids.double, ids.refuse, ids.double],
            input: { n: '{{ steps.one.output }}' },
            continueOnFailure: true,
          }),
        },
        'start -> one -> many',
      ),
  },

  'code, lists and files': {
    input: { orders, csv: 'name;qty\r\n"a;b";2\r\n' },
    document: (url) =>
      workflow(
        {
          sorted: set('{{ trigger.orders.sort((a, b) => a.total - b.total).map(({ id }) => id) }}'),
          large: node('data/filter', { items: '{{ trigger.orders }}', where: 'item.total > input', input: 100 }),
          named: node('data/map', {
            items: '{{ steps.large.items }}',
            to: '{ index, who: hash(item.customer, "md5") };',
          }),
          total: code(
            'sum = 0;\nfor (item of input) sum += item.total;\nconsole.log(sum);\nreturn { sum, text: `a\n  b`, set: new Set([1]) }',
            '{{ trigger.orders }}',
          ),
          rows: node('data/parse-csv', { source: '{{ trigger.csv }}' }),
          picture: get(`${url}/picture`),
          kept: node('files/put', { name: 'pictures/{{ steps.total.sum }}.png', content: '{{ steps.picture.body }}' }),
          listed: node('files/list', { prefix: 'pictures/' }),
          upload: post(`${url}/upload`, '{{ steps.kept }}'),
          removed: node('files/delete', { name: '{{ steps.kept.name }}' }),
          helpers: set({
            day: '{{ formatDate(new Date(86400000)) }}',
            signed: '{{ hmac(trigger.orders, vars.region) }}',
            ids: '{{ trigger.orders.filter((order) => order.total > 50).map((order) => order.id).join() }}',
          }),
        },
        'start -> sorted -> large -> named -> total -> rows -> picture -> kept -> listed -> upload -> removed -> helpers',
        { output: '{{ steps }}' },
      ),
  },

  agent: {
    racing: true,
    input: {
      prompt: JSON.stringify({
        calls: [
          ['refund', { order: 'A' }],
          ['refund', { order: 'B' }],
          ['refund', {}],
          ['break', {}],
          ['greet', { name: 'Ann' }],
        ],
      }),
    },
    events: [
      ['approval:helper[1]/ask', { approved: true }],
      ['approval:helper[2]/ask', { approved: false, comment: 'Too old' }],
    ],
    document: (url) => {
      const memory = { key: '{{ run.id }}' };
      const tools = [
        {
          port: 'refund',
          input: { type: 'object', required: ['order'], properties: { order: { type: 'string' } } },
          result: '{{ steps.pay.body }}',
        },
        { port: 'break' },
        { port: 'greet' },
      ];
      return workflow(
        {
          helper: withModel('ai/agent', { prompt: '{{ trigger.prompt }}', tools, memory }),
          ask: node('flow/approval', { message: 'Refund {{ tool.input.order }}?' }),
          pay: post(`${url}/echo`, '{{ tool.input }}'),
          stop: node('flow/fail', { message: 'Out of order' }),
          hello: set('{{ ["Hello", tool.input.name].map((word) => { return word }).join(" ") }}'),
          again: withModel('ai/agent', { prompt: 'And now?', memory }),
          capped: withModel('ai/agent', { prompt: '{{ trigger.prompt }}', maxTurns: 1 }, GOES_ON),
          one: classify({ class: 'praise' }),
          none: classify({ classes: [] }, { multiple: true }),
          file: post(`${url}/file`),
          thank: post(`${url}/thank`),
          either: post(`${url}/either`),
        },
        `start -> helper, helper.refund -> ask, ask.approved -> pay, helper.break -> stop, helper.greet -> hello,
         helper.done -> again, again.done -> capped, capped.done -> one, one.bug -> file, one.praise -> thank,
         thank -> none, none.bug -> either, none.praise -> either`,
        { output: '{{ [steps.helper, steps.again.text, steps.capped, steps.none.classes] }}' },
      );
    },
  },
  store: {
    document: () =>
      workflow(
        {
          kept: node('store/set', { key: 'count', value: 0.1, ttl: '1h' }),
          added: node('store/add', { key: 'count', amount: 0.2 }, { each: { items: [1, 2, 3, 4], concurrency: 4 } }),
          read: node('store/get', { key: 'count' }),
          taken: node('store/claim', { key: 'count' }),
          removed: node('store/delete', { key: 'count' }),
          missing: node('store/get', { key: 'count' }),
        },
        'start -> kept -> added -> read -> taken -> removed -> missing',
        { output: ['kept', 'read', 'taken', 'removed', 'missing'].map((id) => `{{ steps.${id} }}`) },
      ),
  },

  'rules in a filter': {
    input: { orders, least: '100' },
    document: () => {
      const filter = (where, rest) => node('data/filter', { items: '{{ trigger.orders }}', where }, rest);
      const large = { left: '{{ item.total }}', operator: 'greaterThan', right: '{{ trigger.least }}' };
      const named = { left: '{{ item.customer }}-{{ index + 1 }}', operator: 'matchesRegex', right: '^ada-[23]' };
      const past = { left: '{{ addTime(now(), "-1h") }}', operator: 'isBefore', right: '{{ now() }}' };
      return workflow(
        {
          least: set(2),
          a: filter({ all: [large, past, { any: [named, '{{ item.id === steps.least }}'] }] }),
          b: filter({ left: '{{ item.customer }}', operator: 'notEquals', right: HOSTILE }),
          words: condition({ left: `${'a'.repeat(200)}!`, operator: 'doesNotMatchRegex', right: '^(\\w+\\s?)*$' }),
          stopped: condition({ left: `${'a'.repeat(200)}!`, operator: 'matchesRegex', right: '^(a+)+\\1$' }, GOES_ON),
        },
        'start -> least -> a -> b -> words, b -> stopped',
        { output: '{{ [steps.a, steps.b, steps.words, steps.stopped] }}' },
      );
    },
  },

  "pages, cookies, charsets and a service's connection": {
    input: { id: null },
    document: (url) =>
      workflow(
        {
          list: node(
            'http/request',
            { url: `${url}/pages`, paging: { by: 'page', parameter: 'page' } },
            { connection: 'team-slack', ...quickRetry(2) },
          ),
          login: get(`${url}/login`),
          latin: node('http/request', {
            url: `${url}/latin`,
            method: 'POST',
            headers: { 'content-type': 'text/plain; charset=iso-8859-1' },
            body: 'café',
          }),
          blank: get(`${url}/users/{{ trigger.id }}`, GOES_ON),
        },
        'start -> list -> login -> latin -> blank',
        { output: '{{ steps }}' },
      ),
  },

  'services and their secrets': {
    path: 'services',
    document: () =>
      workflow(
        {
          who: get('/services/whoami', { connection: 'shop-api' }),
          tell: node(
            'slack/send-message',
            { channel: '#sales', text: '{{ steps.who.status }}' },
            { connection: 'team-slack' },
          ),
          draw: node('fal/generate-image', { prompt: 'a runnel' }, { connection: 'images' }),
        },
        'start -> who -> tell -> draw',
        { output: '{{ steps }}' },
      ),
  },

  'a webhook among other triggers': {
    hook: { trigger: 'hook', body: { name: '<b>ada</b>' } },
    document: (url) =>
      workflow(
        {
          start: node('trigger/manual'),
          hook: webhook({ respond: 'node' }),
          nightly: node('trigger/schedule', { cron: '0 3 1 1 *' }),
          byHand: post(`${url}/by-hand`),
          answer: node('flow/respond', {
            status: 201,
            headers: { 'content-type': 'text/html', 'x-shop': 'yes' },
            body: '<p>{{ trigger.body.name }}</p>',
          }),
          log: post(`${url}/log`, { hook: '{{ steps.hook.body }}', manual: '{{ steps.start }}' }),
        },
        'start -> byHand -> log, nightly -> byHand, hook -> answer -> log',
      ),
  },

  'hostile text': {
    input: { [HOSTILE]: HOSTILE },
    document: (url) => {
      const about = { label: HOSTILE, description: HOSTILE };
      const values = JSON.parse(
        `{"__proto__": {"a": 1}, "constructor": 2, ${JSON.stringify(HOSTILE)}: "{{ trigger }}"}`,
      );
      const document = workflow(
        {
          class: post(`${url}/echo`, `${HOSTILE}{{ 1 }}${HOSTILE}\\`, about),
          run: set(values, about),
          日本語: node('flow/switch', { cases: [{ port: HOSTILE, if: true }] }, about),
          '1st-step': post(`${url}/echo`, `{{ trigger[${JSON.stringify(HOSTILE)}] }}`, { label: 'text' }),
          '1stStep': code(`return ${JSON.stringify(HOSTILE)} // */`, null, about),
          CON: code('return arguments.length'),
          $: set('{{ [1].map((run) => steps.run.constructor + run) /* }} */ }}'),
          off: set(1, { ...about, disabled: true }),
        },
        'start -> class -> run -> 日本語, 1st-step -> 1stStep -> CON -> $ -> off',
        { name: `../../${HOSTILE}`, description: HOSTILE, output: '{{ steps }}' },
      );
      return { ...document, edges: [...document.edges, { from: '日本語', port: HOSTILE, to: '1st-step' }] };
    },
  },
};
