import { Unconvertible } from '../../source/unconvertible.ts';
import { defineConverter } from '../../steps/converter.ts';

const CHOOSES_ITEMS = /^(if|switch|filter|lc\.textClassifier)$/;

// A form here shows one text as soon as it is sent, so only an ending that is always the same can become that text.
export default defineConverter({
  kinds: ['form'],
  convert(node) {
    const { parameters, input, conversion } = node;
    if (parameters.text('operation', 'page') !== 'completion')
      throw new Unconvertible('It is a further page of a form, and forms here have one');
    parameters.choice('respondWith', ['text']);
    const text = [parameters.text('completionTitle'), parameters.text('completionMessage')]
      .filter(Boolean)
      .join('\n\n');
    if (/<\/?[a-z]/i.test(text)) throw new Unconvertible("Its message is HTML, and a form's confirmation is text");

    const { nodes } = conversion.workflow;
    const earlier = nodes.filter(({ name }) => input.upstream.has(name));
    const step = conversion.drawing.steps.find(
      (drawn) => earlier.includes(drawn.source) && drawn.node.type === 'trigger/form',
    )?.node;
    const isOneOfSeveral = nodes.some((other) => other.kind === 'form' && other !== node.source && !other.disabled);
    if (!step || isOneOfSeveral || input.live || earlier.some(({ kind }) => CHOOSES_ITEMS.test(kind)))
      throw new Unconvertible('It is shown only on some runs, and a form here has one confirmation');

    conversion.drawing.configure(step, { confirmation: text || undefined });
    node.note(
      'attention',
      `"${node.source.name}" is now the form's confirmation. It shows at once, even if the run then fails`,
    );
    return input;
  },
});
