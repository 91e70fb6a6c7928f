import { expect, test } from 'vitest';
import { n8nFile, n8nNode, said, set, when } from './testing/files.ts';
import { convert, convertWhole, runSteps } from './testing/steps.ts';

const startedBy = (In) => n8nFile({ In, Keep: set({}, { includeOtherFields: true }) }, 'In > Keep');
const seenFrom = async (In, options) => (await runSteps(startedBy(In), options)).steps.keep;

test.each([
  ['shopifyTrigger', { topic: 'orders/create' }, 'X-Shopify-Hmac-Sha256'],
  ['wooCommerceTrigger', { event: 'order.created' }, 'X-WC-Webhook-Signature'],
])('%s checks its signature, and gives the body', async (kind, parameters, signatureHeader) => {
  const trigger = n8nNode(kind, 1, parameters);
  const { document, findings } = convertWhole(startedBy(trigger));
  expect(document.nodes[0].config).toMatchObject({ auth: 'hmac', signatureEncoding: 'base64', signatureHeader });
  expect(said(findings.setup)).toContain(Object.values(parameters)[0]);
  expect(await seenFrom(trigger, { trigger: { body: { id: 7 } } })).toEqual({ id: 7 });
});

test("Typeform's answers are given under their questions", async () => {
  const definition = {
    fields: [
      { id: 'a', title: 'Age of {{field:x}}?' },
      { id: 'b', title: 'Colour' },
    ],
  };
  const answers = [
    { type: 'number', number: 0, field: { id: 'a' } },
    { type: 'choice', choice: { label: 'Red' }, field: { id: 'b' } },
  ];
  const trigger = { body: { form_response: { definition, answers } } };
  expect(await seenFrom(n8nNode('typeformTrigger', 1, { formId: 'f' }), { trigger })).toEqual({
    'Age of [field:x]?': 0,
    Colour: 'Red',
  });
});

test("Jotform's answers are given under their questions", async () => {
  const trigger = {
    body: { rawRequest: JSON.stringify({ slug: 'submit/1', q3_your_name: { first: 'Ann' }, event_id: 'e' }) },
  };
  const answer = ({ path }) =>
    path === '/form/12/questions' && { content: { 3: { name: 'your_name', text: 'Your name' } } };
  expect(await seenFrom(n8nNode('jotFormTrigger', 1, { form: '12' }), { trigger, answer })).toEqual({
    'Your name': { first: 'Ann' },
  });
});

test("GitHub's event is the body of its item", async () => {
  const node = n8nNode('githubTrigger', 1, { owner: 'acme', repository: 'web', events: ['push'] });
  expect(convertWhole(startedBy(node)).document.nodes[0].config).toEqual({
    owner: 'acme',
    repo: 'web',
    events: ['push'],
  });
  const seen = await seenFrom(node, { trigger: { event: 'push', payload: { ref: 'main' } } });
  expect(seen).toMatchObject({ body: { ref: 'main' }, headers: { 'x-github-event': 'push' } });
});

test("a form's ending becomes its confirmation, unless it is shown only on some runs", () => {
  const In = n8nNode('formTrigger', 2.2, { formTitle: 'Hello', formFields: { values: [{ fieldLabel: 'Name' }] } });
  const End = n8nNode('form', 1, {
    operation: 'completion',
    completionTitle: 'Thanks',
    completionMessage: 'Until soon',
  });
  expect(convertWhole(n8nFile({ In, End }, 'In > End')).document.nodes[0].config.confirmation).toBe(
    'Thanks\n\nUntil soon',
  );
  const Check = when('={{ $json.Name }}', 'string', 'notEmpty');
  expect(said(convert(n8nFile({ In, Check, End }, 'In > Check > End')).findings.blocked)).toContain(
    'only on some runs',
  );
});
