import type { Parameters } from '../../source/parameters.ts';
import { defineConverter } from '../../steps/converter.ts';
import type { Fields } from '../../syntax/code.ts';
import { ask } from './ask.ts';
import { modelOf } from './models.ts';
import { asAnswer, schemaIn } from './schemas.ts';

function schemaOfAttributes(rows: Parameters[]): Fields {
  const properties = rows.map((row) => {
    const type = row.choice('type', ['string', 'number', 'boolean', 'date']);
    const description = row.text('description') || undefined;
    return [
      row.text('name'),
      type === 'date' ? { type: 'string', format: 'date', description } : { type, description },
    ];
  });
  const required = rows.filter((row) => row.flag('required')).map((row) => row.text('name'));
  return { type: 'object', properties: Object.fromEntries(properties), required };
}

export default defineConverter({
  kinds: ['lc.informationExtractor'],
  convert(node) {
    const { parameters } = node;
    parameters.ignore('options.batching');
    const kind = parameters.choice('schemaType', ['fromAttributes', 'fromJson', 'manual']);
    const schema =
      kind === 'fromAttributes'
        ? schemaOfAttributes(parameters.rows('attributes.attributes'))
        : schemaIn(parameters, kind === 'manual', node.version >= 1.2);
    return ask(node, {
      model: modelOf(node),
      answer: asAnswer(schema),
      prompt: (item) => item.text(parameters.raw('text')),
      instructions: (item) => item.text(parameters.raw('options.systemPromptTemplate')),
      gives: (output) => ({ output }),
    });
  },
});
