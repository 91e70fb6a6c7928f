import { through } from '../../steps/context.ts';
import { defineConverter } from '../../steps/converter.ts';
import { drawTrigger } from '../../steps/trigger.ts';
import { Code, js, stepValue, withFields } from '../../syntax/code.ts';
import { address, apiConnection } from './api.ts';

/** Jotform sends an answer as `q3_email`, where `email` is the name of a question. */
const BY_QUESTION =
  new Code(`(answers, questions) => Object.fromEntries(Object.entries(answers).flatMap(([key, answer]) => {
  const question = Object.values(questions).find(({ name }) => key.includes("_") && name === key.slice(key.indexOf("_") + 1));
  return question ? [[question.text, answer]] : [];
}))`);

export default defineConverter({
  kinds: ['jotFormTrigger'],
  isTrigger: true,
  convert(node) {
    const { parameters, source } = node;
    const form = parameters.text('form');
    node.note(
      'setup',
      `Add this trigger's address as a webhook of the form "${form}" in Jotform, which does not sign what it sends`,
    );
    let stream = drawTrigger(node, {
      type: 'trigger/webhook',
      config: { auth: 'none' },
      gives: (payload) => ({ json: js`${payload}.body` }),
    });
    const body = stream.shared.json;
    let answers = js`JSON.parse(${body}.rawRequest)`;
    if (parameters.flag('resolveData', true)) {
      const advice =
        'Give its connection the base URL https://api.jotform.com or that of your region, the header APIKEY and a key';
      const { id } = node.draw(stream, {
        id: node.idFor('questions'),
        label: `${source.name}: questions`,
        type: 'http/request',
        connection: apiConnection(node, 'http-header', advice),
        config: { url: address`form/${form || undefined}/questions` },
      });
      stream = through(stream, id);
      answers = js`${BY_QUESTION}(${answers}, ${stepValue(id)}.body.content)`;
    }
    const value = parameters.flag('onlyAnswers', true) ? answers : withFields(body, { rawRequest: answers });
    const { id } = node.draw(stream, {
      id: node.idFor('answers'),
      label: `${source.name}: answers`,
      type: 'data/set',
      config: { value },
    });
    return { ...through(stream, id), shared: { json: stepValue(id) } };
  },
});
