import { unlessStatus } from '../_google/errors.ts';
import { ActionError, type Choice, type Http, z } from '../_sdk/index.ts';

const LABEL_ID = /^(INBOX|SENT|DRAFT|SPAM|TRASH|UNREAD|STARRED|IMPORTANT|CATEGORY_[A-Z]+|Label_\d+)$/;

const label = z.object({ id: z.string(), name: z.string() });
const labelList = z.object({ labels: z.array(label) });

const listLabels = async (http: Http) => (await http.json({ url: 'users/me/labels' }, labelList)).labels;

export async function labelChoices({ http }: { http: Http }): Promise<Choice[]> {
  const labels = await listLabels(http);
  return labels.map(({ id, name }) => ({ value: id, label: name })).sort((a, b) => a.label.localeCompare(b.label));
}

/** Takes ids or names. A name that no label has is refused, or else made if `create` is set. */
export async function labelIds(http: Http, given: string[], { create = false } = {}): Promise<string[]> {
  if (given.every((text) => LABEL_ID.test(text))) return given;
  const labels = await listLabels(http);
  const ids: string[] = [];
  for (const text of given) {
    let found = labels.find(({ id, name }) => id === text || name.toLowerCase() === text.toLowerCase());
    if (!found && !create) throw new ActionError(`Gmail has no label ${JSON.stringify(text)}`);
    found ??= await createLabel(http, text);
    labels.push(found);
    ids.push(found.id);
  }
  return ids;
}

async function createLabel(http: Http, name: string) {
  const made = await unlessStatus([409], http.json({ url: 'users/me/labels', json: { name } }, label));
  if (made) return made;
  throw new ActionError(`The label ${JSON.stringify(name)} clashes with one that Gmail has`, { retry: true });
}
