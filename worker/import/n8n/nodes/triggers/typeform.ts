import { Unconvertible } from '../../source/unconvertible.ts';
import { defineConverter } from '../../steps/converter.ts';
import { Code, js, withFields } from '../../syntax/code.ts';
import { drawSignedWebhook } from './signed-webhook.ts';

/** Each answer under its question's title. A choice is its label. */
const BY_TITLE = new Code(`({ definition, answers }) => Object.fromEntries(answers.map((answer) => {
  const { title } = definition.fields.find(({ id }) => id === answer.field.id);
  const value = answer[answer.type];
  return [title.replaceAll("{" + "{", "[").replaceAll("}" + "}", "]"), value?.label ?? value?.labels ?? value];
}))`);

export default defineConverter({
  kinds: ['typeformTrigger'],
  isTrigger: true,
  convert(node) {
    const { parameters } = node;
    const [isSimple, onlyAnswers] = [parameters.flag('simplifyAnswers', true), parameters.flag('onlyAnswers', true)];
    if (!isSimple && onlyAnswers) throw new Unconvertible('It gives the answers alone and not simplified');
    return drawSignedWebhook(node, {
      service: 'Typeform',
      events: `the form "${parameters.text('formId')}"`,
      signature: { signatureHeader: 'Typeform-Signature', signaturePrefix: 'sha256=' },
      gives(body) {
        if (!isSimple) return body;
        const response = js`${body}.form_response`;
        const answers = js`${BY_TITLE}(${response})`;
        return onlyAnswers ? answers : withFields(body, { form_response: withFields(response, { answers }) });
      },
    });
  },
});
