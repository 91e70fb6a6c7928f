import { env } from 'cloudflare:workers';

const UPDATE_ATTEMPTS = 50;
/** R2's code for more than one write to a key in a second. */
const TOO_OFTEN = '10058';

const bucket = () => (env as { FILES: R2Bucket }).FILES;

/** Keeps files in the R2 bucket that wrangler.jsonc binds as FILES. */
export const storage = {
  async put(key: string, bytes: Uint8Array): Promise<void> {
    await bucket().put(key, bytes);
  },
  async get(key: string): Promise<ReadableStream<Uint8Array> | undefined> {
    return (await bucket().get(key))?.body;
  },
  /** Replaces a text with what `change` makes of it, with no other update in between. Gives the new text. */
  async update(key: string, change: (text: string | undefined) => string): Promise<string> {
    for (let attempt = 1; attempt <= UPDATE_ATTEMPTS; attempt++) {
      const object = await bucket().get(key);
      const text = change(await object?.text());
      const onlyIf = object ? { etagMatches: object.etag } : { etagDoesNotMatch: '*' };
      try {
        if (await bucket().put(key, text, { onlyIf })) return text;
      } catch (error) {
        if (!String(error).includes(TOO_OFTEN)) throw error;
      }
      await scheduler.wait(Math.random() * 40 * attempt);
    }
    throw new Error('Too many runs are changing this key of the store at once');
  },
  delete: (key: string) => bucket().delete(key),
  async list(folder: string): Promise<string[]> {
    const keys: string[] = [];
    let cursor: string | undefined;
    do {
      const page = await bucket().list({ prefix: `${folder}/`, cursor });
      keys.push(...page.objects.map(({ key }) => key));
      cursor = page.truncated ? page.cursor : undefined;
    } while (cursor);
    return keys;
  },
};
