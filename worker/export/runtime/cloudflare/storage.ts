import { env } from 'cloudflare:workers';

const bucket = () => (env as { FILES: R2Bucket }).FILES;

/** Keeps files in the R2 bucket that wrangler.jsonc binds as FILES. */
export const storage = {
  async put(key: string, bytes: Uint8Array): Promise<void> {
    await bucket().put(key, bytes);
  },
  async get(key: string): Promise<ReadableStream<Uint8Array> | undefined> {
    return (await bucket().get(key))?.body;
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
