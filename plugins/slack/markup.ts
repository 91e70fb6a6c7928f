import { Interpolated, toText, z } from '../_sdk/index.ts';

const escapeMarkup = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

/** Keeps a value such as `<!channel>` from pinging everyone. A template alone is taken as finished markup. */
function renderMarkup(text: unknown): unknown {
  if (!(text instanceof Interpolated)) return text;
  return text.alone ? text.join() : text.join((value) => escapeMarkup(toText(value)));
}

export const markupField = (title: string, example: string) =>
  z.preprocess(renderMarkup, z.string().min(1)).meta({
    title,
    description: "In Slack's markup. A value inside text cannot mention anyone",
    examples: [example],
    widget: 'multiline',
    templates: 'parts',
  });

export const blocksField = z
  .array(z.looseObject({ type: z.string() }))
  .meta({ title: 'Blocks', description: 'Block Kit layout, shown in place of the text', widget: 'json', group: 'More' })
  .optional();
