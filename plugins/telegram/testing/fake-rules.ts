// What Telegram refuses in a message, in its words.

export class TelegramError extends Error {
  constructor(status, description, parameters) {
    super(description);
    this.status = status;
    this.parameters = parameters;
  }
}

export function refuse(reason) {
  throw new TelegramError(400, `Bad Request: ${reason}`);
}

const TAGS = 'b strong i em u ins s strike del span tg-spoiler a code pre blockquote tg-emoji tg-time'.split(' ');
const NAMED = { lt: '<', gt: '>', amp: '&', quot: '"' };

function withoutTags(html) {
  const open = [];
  const text = html.replace(/<(\/?)([^\s>]*)[^>]*>?/g, (tag, isEnd, name) => {
    if (!TAGS.includes(name) || !tag.endsWith('>')) refuse(`can't parse entities: Unsupported start tag "${name}"`);
    if (!isEnd) open.push(name);
    else if (open.pop() !== name) refuse(`can't parse entities: Unmatched end tag "${name}"`);
    return '';
  });
  if (open.length > 0) refuse(`can't parse entities: Can't find end tag corresponding to start tag "${open[0]}"`);
  return text.replace(/&(lt|gt|amp|quot);/g, (_, name) => NAMED[name]);
}

/** The text as its reader sees it. */
export function readText(written = '', entities = [], mode = undefined) {
  if (mode !== undefined && mode !== 'HTML') refuse('unsupported parse_mode');
  if (!written.isWellFormed()) refuse('strings must be encoded in UTF-8');
  const text = mode ? withoutTags(written) : written;
  for (const { offset, length, type, url } of entities) {
    if (offset < 0 || offset + length > text.length)
      refuse(`entity beginning at UTF-16 offset ${offset} ends after the end of the text`);
    if (type === 'text_link' && !/^(https?|tg):\/\//.test(url))
      refuse(`entity URL '${url}' is invalid: Wrong HTTP URL`);
  }
  return text;
}

export function readMessageText({ text: written, entities, parse_mode }) {
  const text = readText(written, entities, parse_mode);
  if (text.trim() === '') refuse('message text is empty');
  if (text.length > 4096) refuse('message is too long');
  return text;
}

export function checkKeyboard(markup) {
  for (const { url, callback_data: data } of markup?.inline_keyboard.flat() ?? []) {
    if (!url && !data) refuse('text buttons are unallowed in the inline keyboard');
    if (data && new TextEncoder().encode(data).length > 64) refuse('BUTTON_DATA_INVALID');
  }
}

export function checkWebhook({ url, secret_token: secret }) {
  const { protocol, port } = new URL(url);
  if (protocol !== 'https:') refuse('bad webhook: An HTTPS URL must be provided for webhook');
  if (!['', '80', '88', '8443'].includes(port))
    refuse('bad webhook: Webhook can be set up only on ports 80, 88, 443 or 8443');
  if (secret !== undefined && !/^[\w-]{1,256}$/.test(secret)) refuse('secret token contains unallowed characters');
}
