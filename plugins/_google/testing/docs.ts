import { refuse } from './refusals.ts';

/** Google leaves out most control characters, and those of the private use area. */
function stripped(text) {
  const isStripped = (code) => code <= 8 || (code >= 12 && code < 32) || (code >= 0xe000 && code <= 0xf8ff);
  return [...text].filter((character) => !isStripped(character.codePointAt(0))).join('');
}

const paragraphsOf = (text) =>
  text.split('\n').map((line) => ({ paragraph: { elements: [{ textRun: { content: `${line}\n` } }] } }));

export function fakeDocs(drive) {
  /** The tabs of each document. */
  const documents = new Map();
  drive.onCopy.push(
    (file, copy) => documents.has(file.id) && documents.set(copy.id, structuredClone(documents.get(file.id))),
  );

  /** Adds a document, given as each tab's text by its title. A tab that is only read may be Google's `content`. Gives its id. */
  function add(name, tabs = { 'Tab 1': '' }, { id } = {}) {
    const file = drive.add({ id, name, mimeType: 'application/vnd.google-apps.document' });
    documents.set(
      file.id,
      Object.entries(tabs).map(([title, text], index) => ({ tabId: `t.${index}`, title, text })),
    );
    return file.id;
  }

  const tabsOf = (id) => documents.get(id) ?? refuse(404, 'Requested entity was not found.', 'notFound');
  const bodyOf = ({ text }) => ({
    content: [{ sectionBreak: {} }, ...(typeof text === 'string' ? paragraphsOf(text) : text)],
  });

  function apply(tabs, { insertText, replaceAllText }) {
    if (insertText) {
      const { tabId = 't.0' } = insertText.endOfSegmentLocation;
      if (!insertText.text) refuse(400, 'Insert text requests must specify text to insert.');
      (tabs.find((tab) => tab.tabId === tabId) ?? refuse(400, 'The tab does not exist.')).text += stripped(
        insertText.text,
      );
      return {};
    }
    const { containsText, replaceText = '' } = replaceAllText ?? refuse(400, 'This fake has no such request');
    if (!containsText.text) refuse(400, 'The search text should not be empty.');
    let count = 0;
    for (const tab of tabs) {
      const pieces = tab.text.split(containsText.text);
      count += pieces.length - 1;
      tab.text = pieces.join(stripped(replaceText));
    }
    return { replaceAllText: { occurrencesChanged: count || undefined } };
  }

  return {
    add,
    textsOf: (id) => tabsOf(id).map(({ text }) => text),
    scopesFor: () => ['documents', 'drive'],
    routes: {
      'POST /v1/documents': ({ body }) => ({ documentId: add(body.title), title: body.title }),
      'GET /v1/documents/{id}'({ params: { id }, query }) {
        const [first, ...others] = tabsOf(id).map((tab) => ({
          tabProperties: { tabId: tab.tabId, title: tab.title },
          documentTab: { body: bodyOf(tab) },
        }));
        const content =
          query.includeTabsContent === 'true' ? { tabs: [{ ...first, childTabs: others }] } : first.documentTab;
        return { documentId: id, title: drive.files.get(id).name, ...content };
      },
      'POST /v1/documents/{id}:batchUpdate'({ params: { id }, body }) {
        const tabs = structuredClone(tabsOf(id));
        const replies = body.requests.map((request) => apply(tabs, request));
        documents.set(id, tabs);
        drive.touch(id);
        return { documentId: id, replies };
      },
    },
  };
}
