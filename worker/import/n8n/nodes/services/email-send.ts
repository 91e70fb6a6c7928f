import { defineConverter } from '../../steps/converter.ts';
import type { Item } from '../../steps/item.ts';
import { perItem } from '../../steps/per-item.ts';
import { Code, js, lacking, type Value } from '../../syntax/code.ts';

/** The files that text such as `data, invoice` names. */
export function attachmentsOf(names: unknown, item: Item): Value {
  const written = item.text(names);
  if (written instanceof Code)
    return js`${written}.split(",").flatMap((name) => ${item.binary()}?.[name.trim()] ?? [])`;
  const files = written.split(',').flatMap((name) => (name.trim() ? [item.file(name.trim())] : []));
  return files.length > 0 ? files : undefined;
}

export default defineConverter({
  kinds: ['emailSend'],
  convert(node) {
    const { parameters, version } = node;
    parameters.choice('operation', ['send']);
    parameters.ignore('options.appendAttribution');
    if (parameters.flag('options.allowUnauthorizedCerts'))
      node.note('attention', "It accepted any certificate. Here the server's has to be valid");
    const format =
      version < 2
        ? 'both'
        : parameters.choice('emailFormat', [version >= 2.1 ? 'html' : 'text', 'html', 'text', 'both']);
    const more = version < 2 ? parameters : parameters.within('options');
    const [text, html] = [parameters.raw('text'), parameters.raw('html')];
    return perItem(node, {
      type: 'smtp/send',
      connection: node.connection(['smtp']),
      config: (item) => ({
        from: item.optional(parameters.raw('fromEmail')),
        to: item.optional(parameters.raw('toEmail')),
        subject: item.text(parameters.raw('subject')),
        text: format === 'html' ? undefined : item.text(text) || undefined,
        html: format === 'text' ? undefined : item.text(html) || undefined,
        cc: item.optional(more.raw('ccEmail')),
        bcc: item.optional(more.raw('bccEmail')),
        replyTo: item.optional(more.raw('replyTo')),
        attachments: attachmentsOf(more.raw('attachments'), item),
      }),
      gives: (output) => ({
        json: {
          accepted: js`${output}.accepted`,
          rejected: [],
          messageId: js`${output}.messageId`,
          ...lacking('envelope', 'response'),
        },
      }),
    });
  },
});
