import { expect, test } from 'vitest';
import { api, ok } from '../../testing/app.ts';
import { fakeService } from '../../testing/service.ts';
import { action, importOne, oldFile, runImported, said, send, trigger } from './testing/files.ts';

/** A service, and nodes that each post their text to it. */
function recorder(answer) {
  const service = fakeService(answer);
  return {
    say: (text, rest) => send(service.url, text, rest),
    heard: () => service.calls.splice(0).map(({ text }) => text),
  };
}
const serve = (value) => action('HTTP Request', { endpoint: fakeService(() => value).url, httpMethod: 'GET' });
const isBig = { dataType: 'number', leftValue: '{{@t:T.n}}', operator: 'greaterThan', rightValue: '9' };

test.each(['condition-', ''])(
  'each handle of a condition, after %j, leads its own way, and the branches join again',
  async (prefix) => {
    const { say, heard } = recorder();
    const nodes = { c: action('Condition', isBig), yes: say('yes'), no: say('no'), end: say('end {{@c:C.condition}}') };
    const imported = await importOne(oldFile(nodes, `t > c:${prefix}true > yes > end, c:${prefix}false > no > end`));
    await runImported(imported, { n: 10 });
    await runImported(imported, { n: 1 });
    expect(heard()).toEqual(['yes', 'end true', 'no', 'end false']);
  },
);

test('a switch takes its routes by handle, and gives their names', async () => {
  const { say, heard } = recorder();
  const config = {
    mode: 'expression',
    switchValue: '{{@t:T.k}}',
    routeCaseValue0: '1',
    routeCaseValue1: '2',
    routeName1: 'default',
  };
  const output = '{{@s:S.matchedRouteIndex}} {{@s:S.matchedRouteName}} {{@s:S.isDefault}}';
  const nodes = {
    s: action('Switch', config),
    a: say(`a ${output}`),
    b: say(`b ${output}`),
    c: say(`c ${output}`),
    d: say('d'),
  };
  const imported = await importOne(oldFile(nodes, 't > s:route-0 > a, s:route-1 > b, s:route-default > c, s > d'));
  for (const k of [1, '2', 3]) await runImported(imported, { k });
  expect(heard()).toEqual(['a 0 Route 1 false', 'b 1 default false', 'c -1 Default true']);
  expect(said(imported.report.attention)).toMatch(/s: The edge to "D" left by no branch/);
});

test('everything after a loop runs in each pass, in batches and nested too', async () => {
  const { say, heard } = recorder();
  const nodes = {
    l: action('Loop', { items: '{{@t:T.list}}', batchSize: '2' }),
    a: say(
      '{{@l:L.currentItem.n}} {{@l:L.currentIndex}} {{@l:L.currentBatch.length}} {{@l:L.hasMore}} {{@l:L.totalBatches}}',
    ),
    m: action('Loop', { items: '["x", {{@l:L.currentItem.n}}]' }),
    b: say('{{@m:M.currentItem}} of {{@m:M.totalItems}}'),
  };
  const imported = await importOne(oldFile(nodes, 't > a, t > l > a > m > b'));
  const list = [{ n: 1 }, { n: 2 }, { n: 3 }];
  for (const given of [list, JSON.stringify(list)]) {
    await runImported(imported, { list: given });
    expect(heard()).toEqual(['1 0 2 true 2', 'x of 2', '1 of 2', '3 2 1 false 2', 'x of 2', '3 of 2']);
  }
  await runImported(imported, { list: { not: 'a list' } });
  expect(heard()).toEqual([]);
});

test('a merge takes each input from its handle, and waits for both', async () => {
  const { say, heard } = recorder();
  const nodes = {
    a: serve([{ id: 1, v: 'a' }, { id: 2 }]),
    b: serve([{ id: 1, v: 'b' }]),
    m: action('Merge', { mode: 'combineByFields', joinType: 'leftOuter' }),
    out: say('{{@m:M.totalItems}} {{@m:M.merged}}'),
  };
  await runImported(await importOne(oldFile(nodes, 't > b > m/input-1, t > a > m/input-0 > out')));
  expect(heard()).toEqual(['2 [{"id":1,"v":"b"},{"id":2}]']);
});

test('a join runs on the first arrival, unless it needs the outputs of its branches', async () => {
  const joinOf = async (body) => {
    const nodes = { a: serve(1), b: serve(2), j: send('https://a.test', body) };
    return (await importOne(oldFile(nodes, 't > a > j, t > b > j'))).document.nodes[3].join;
  };
  expect([await joinOf('{{@t:T.n}}'), await joinOf('{{@b:B.data}}')]).toEqual(['any', undefined]);
});

test('a step that reads a parallel branch waits for it, unless a condition guards the step', async () => {
  const { say, heard } = recorder();
  const nodes = { a: serve({ v: 1 }), c: action('Condition', isBig), b: say('got {{@a:A.v}}') };
  await runImported(await importOne(oldFile(nodes, 't > a, t > b')));
  expect(heard()).toEqual(['got 1']);
  expect(said((await importOne(oldFile(nodes, 't > a, t > c > b'))).report.blocked)).toMatch(
    /b: steps.a cannot have run/,
  );
});

test('a disabled step is passed through, and a disabled condition opens every branch', async () => {
  const { say, heard } = recorder();
  const off = { enabled: false };
  const nodes = { a: say('a', off), c: action('Condition', isBig, off), yes: say('yes{{@a:A.id}}.'), no: say('no') };
  await runImported(await importOne(oldFile(nodes, 't > a > c:condition-true > yes, c:condition-false > no')));
  expect(heard().sort()).toEqual(['no', 'yes.']);
});

test('cycles, repeated edges and dangling edges are removed', async () => {
  const { say, heard } = recorder();
  const imported = await importOne(oldFile({ a: say('a'), b: say('b') }, 't > a > b > a, a > b, b > t, b > gone'));
  await runImported(imported);
  expect([heard(), imported.document.edges.length]).toEqual([['a', 'b'], 2]);
  expect(said(imported.report.attention)).toMatch(/b: The edge back to "a"/);
});

test('a failed call is not tried again', async () => {
  const { say, heard } = recorder(() => 500);
  const { id } = await importOne(oldFile({ a: say('a') }, 't > a'));
  expect([(await ok('POST', `/workflows/${id}/runs?wait=100`)).status, heard()]).toEqual(['failed', ['a']]);
});

test('workflows that call each other are linked, and pass input and output in the old shapes', async () => {
  const { say, heard } = recorder(({ text }) => ({ echo: text }));
  const child = oldFile({ t: trigger('Webhook'), a: say('child {{@t:T.who}}') }, 't > a', { id: 'kid' });
  const input = '{"who":"{{@t:T.who}}!"}';
  const nodes = {
    r: action('Run Workflow', { workflowId: 'kid', input }),
    s: action('Run Workflows in Sequence', { workflowIds: 'kid, kid', input }),
    out: say('{{@r:R.output.data.echo}} {{@s:S.succeeded}} {{@s:S.results.1.success}}'),
  };
  const { items } = await ok('POST', '/import', [oldFile(nodes, 't > r > s > out'), child]);
  await ok('POST', `/workflows/${items[1].id}/publish`);
  await runImported(items[0], { who: '"x"' });
  expect(heard()).toEqual(['child "x"!', 'child "x"!', 'child "x"!', 'child "x"! 2 true']);
});

test.each([
  ['connected', {}, 't > x'],
  ['disabled and unreachable', { enabled: false }, ''],
])('an unknown node that is %s keeps its settings and stops a publish', async (_, rest, chain) => {
  const x = action('Execute Code', { code: 'return "{{ 1 }}"' }, rest);
  const { id, document, report } = await importOne(oldFile({ x }, chain));
  expect(document.nodes[1]).toMatchObject({ type: 'import/placeholder', config: { original: x.config } });
  expect(said(report.blocked)).toMatch(/x: The action "Execute Code" has no counterpart/);
  expect((await api('POST', `/workflows/${id}/publish`)).status).toBe(422);
});
