import PostalMime from 'postal-mime';
import { pageOf, refuse } from './refusals.ts';
import { uploadRoutes } from './uploads.ts';

const SYSTEM_LABELS = ['INBOX', 'SENT', 'DRAFT', 'SPAM', 'TRASH', 'UNREAD', 'STARRED', 'IMPORTANT'];
const ME = '/gmail/v1/users/me';
const MOST_BYTES_IN_JSON = 5 * 2 ** 20;

const withoutRe = (subject = '') => subject.replace(/^re:\s*/i, '');

/** The few operators of Gmail's search that the tests use. A word alone is looked for in the subject. */
function fitsSearch(message, search = '') {
  return (search.match(/[^\s()]+/g) ?? []).every((term) => {
    const [operator, value] = term.includes(':') ? term.split(':') : ['subject', term];
    if (operator === 'after') return message.internalDate >= value * 1000;
    if (operator === 'before') return message.internalDate < value * 1000;
    if (operator === 'has') return message.payload.parts?.some(({ filename }) => filename);
    if (operator === 'is') return message.labelIds.includes(value.toUpperCase());
    return operator === 'in' || (message.headers[operator] ?? '').toLowerCase().includes(value.toLowerCase());
  });
}

export function fakeGmail({ pageSize }) {
  const labels = SYSTEM_LABELS.map((id) => ({ id, name: id }));
  const profile = { emailAddress: 'me@example.com' };
  const messages = new Map();
  const attachments = [];
  const history = [];
  /** What was sent, and what was saved as a draft, each as postal-mime reads it. */
  const [sent, drafts] = [[], []];
  let [historyId, oldestHistoryId] = [100, 0];

  function record(kind, { id, threadId, labelIds }, more) {
    historyId += 7;
    history.push({ id: String(historyId), [kind]: [{ message: { id, threadId, labelIds: [...labelIds] }, ...more }] });
  }

  function leaf({ type, charset, name = '', content }) {
    const bytes = Buffer.from(content);
    const data = name ? { attachmentId: String(attachments.push(bytes) - 1) } : { data: bytes.toString('base64url') };
    const headers = [{ name: 'Content-Type', value: charset ? `${type}; charset="${charset}"` : type }];
    return { mimeType: type, filename: name, headers, body: { size: bytes.length, ...data } };
  }
  const container = (kind, parts) =>
    parts.length === 1
      ? parts[0]
      : { mimeType: `multipart/${kind}`, filename: '', headers: [], body: { size: 0 }, parts };

  /** Puts an email in the mailbox. Other fields are headers. `text` and `html` may be bytes in `charset`. */
  function receive(email = {}) {
    const {
      id = (0x19a000 + historyId).toString(16),
      threadId = id,
      labelIds = ['INBOX', 'UNREAD'],
      at = Date.now(),
      ...rest
    } = email;
    const { text, html, charset, files = [], isIndexed = true, ...given } = rest;
    const headers = {
      from: 'Jo <jo@example.com>',
      to: 'me@example.com',
      'message-id': `<${id}@example.com>`,
      ...given,
    };
    const bodies = Object.entries({ 'text/plain': text, 'text/html': html }).flatMap(([type, content]) =>
      content === undefined ? [] : leaf({ type, charset, content }),
    );
    const payload = container('mixed', [container('alternative', bodies), ...files.map(leaf)]);
    payload.headers.push(...Object.entries(headers).map(([name, value]) => ({ name: name.toUpperCase(), value })));
    const message = { id, threadId, labelIds, internalDate: at, headers, payload, isIndexed };
    messages.set(id, message);
    record('messagesAdded', message);
    return message;
  }

  const find = (id) => messages.get(id) ?? refuse(404, 'Requested entity was not found.', 'notFound');
  const summaryOf = ({ id, threadId, labelIds }) => ({ id, threadId, labelIds });
  const checkLabel = (id) => labels.some((label) => label.id === id) || refuse(400, `Invalid label: ${id}`);

  function relabel(id, { addLabelIds = [], removeLabelIds = [] }) {
    const message = find(id);
    [...addLabelIds, ...removeLabelIds].forEach(checkLabel);
    message.labelIds = [...new Set([...message.labelIds, ...addLabelIds])].filter(
      (label) => !removeLabelIds.includes(label),
    );
    if (addLabelIds.length > 0) record('labelsAdded', message, { labelIds: addLabelIds });
    return summaryOf(message);
  }

  function addLabel(name) {
    if (labels.some((label) => label.name.toLowerCase() === name.toLowerCase()))
      refuse(409, 'Label name exists or conflicts');
    labels.push({ id: `Label_${labels.length}`, name });
    return labels.at(-1);
  }

  async function store(bytes, { threadId }, isDraft) {
    const email = await PostalMime.parse(bytes);
    if (!isDraft && !email.to && !email.cc && !email.bcc) refuse(400, 'Recipient address required');
    const parent = [...messages.values()].find(({ headers }) => headers['message-id'] === email.inReplyTo);
    const isReply =
      parent?.threadId === threadId &&
      email.references &&
      withoutRe(email.subject) === withoutRe(parent?.headers.subject);
    (isDraft ? drafts : sent).push(email);
    const to = email.to?.map(({ address }) => address).join(', ');
    const fields = { from: 'me@example.com', to, subject: email.subject, text: email.text ?? '' };
    const message = summaryOf(
      receive({ ...fields, threadId: isReply ? threadId : undefined, labelIds: [isDraft ? 'DRAFT' : 'SENT'] }),
    );
    return isDraft ? { id: `r-${drafts.length}`, message } : message;
  }

  function storeRaw(message, isDraft) {
    if (!/^[\w-]+=*$/.test(message.raw ?? '')) refuse(400, "'raw' RFC822 payload message string is required");
    if (message.raw.length > MOST_BYTES_IN_JSON) refuse(413, 'Request payload size exceeds the limit');
    return store(Buffer.from(message.raw, 'base64url'), message, isDraft);
  }

  function storeUpload(message, { bytes, type }, isDraft) {
    if (!type.startsWith('message/')) refuse(400, `Media type '${type}' is not supported.`);
    return store(bytes, message, isDraft);
  }

  function list({ query }) {
    if (query.labelIds) checkLabel(query.labelIds);
    const hidden = query.q?.includes('in:anywhere') ? [] : ['SPAM', 'TRASH'];
    const found = [...messages.values()]
      .filter(({ labelIds, isIndexed }) => isIndexed && !labelIds.some((label) => hidden.includes(label)))
      .filter(
        (message) => (!query.labelIds || message.labelIds.includes(query.labelIds)) && fitsSearch(message, query.q),
      );
    const { items, nextPageToken } = pageOf(found.reverse(), query.pageToken, query.maxResults, pageSize);
    return {
      messages: items.length > 0 ? items.map(({ id, threadId }) => ({ id, threadId })) : undefined,
      nextPageToken,
    };
  }

  function listHistory({ url, query }) {
    if (!(query.startHistoryId >= oldestHistoryId)) refuse(404, 'Requested entity was not found.', 'notFound');
    const kinds = url.searchParams.getAll('historyTypes').map((type) => type.replace('Added', 'sAdded'));
    const isWanted = (entry) => kinds.some((kind) => entry[kind]?.[0].message.labelIds.includes(query.labelId));
    const found = history.filter((entry) => Number(entry.id) > query.startHistoryId && isWanted(entry));
    const { items, nextPageToken } = pageOf(found, query.pageToken, query.maxResults, pageSize);
    return { history: items.length > 0 ? items : undefined, nextPageToken, historyId: String(historyId) };
  }

  return {
    profile,
    messages,
    sent,
    drafts,
    receive,
    relabel,
    addLabel,
    expireHistory() {
      oldestHistoryId = historyId;
    },
    scopesFor: () => ['gmail.modify'],
    routes: {
      [`GET ${ME}/profile`]: () => ({ ...profile, historyId: String(historyId) }),
      [`GET ${ME}/labels`]: () => ({ labels }),
      [`POST ${ME}/labels`]: ({ body }) => addLabel(body.name),
      [`GET ${ME}/history`]: listHistory,
      [`GET ${ME}/messages`]: list,
      [`GET ${ME}/messages/{id}`]({ params, query }) {
        const message = find(params.id);
        const { mimeType, headers } = message.payload;
        const payload = query.format === 'metadata' ? { mimeType, headers } : message.payload;
        return { ...summaryOf(message), internalDate: String(message.internalDate), payload };
      },
      [`GET ${ME}/messages/{id}/attachments/{attachment}`]({ params }) {
        const bytes = attachments[params.attachment] ?? refuse(400, 'Invalid attachment token');
        return { size: bytes.length, data: bytes.toString('base64').replaceAll('+', '-').replaceAll('/', '_') };
      },
      [`POST ${ME}/messages/{id}/modify`]: ({ params, body }) => relabel(params.id, body),
      [`POST ${ME}/messages/{id}/trash`]: ({ params }) =>
        relabel(params.id, { addLabelIds: ['TRASH'], removeLabelIds: ['INBOX'] }),
      [`POST ${ME}/messages/send`]: ({ body }) => storeRaw(body, false),
      [`POST ${ME}/drafts`]: ({ body }) => storeRaw(body.message, true),
      ...uploadRoutes(`/upload${ME}/messages/send`, (message, content) => storeUpload(message, content, false)),
      ...uploadRoutes(`/upload${ME}/drafts`, ({ message }, content) => storeUpload(message, content, true)),
    },
  };
}
