import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { Issue } from '../../worker/workflow/issues.ts';
import { UserError } from '../environment/user-error.ts';
import { Client } from './client.ts';
import type { Session } from './command.ts';
import { documentFilesIn, isUnreadable, readDocument } from './workflow-folder.ts';

async function validateWith(client: Client, route: string, say: Session['say'], paths: string[]) {
  const isFolder = (path: string) => statSync(path, { throwIfNoEntry: false })?.isDirectory();
  const items: { file: string; valid: boolean; issues: Issue[] }[] = [];
  for (const file of paths.flatMap((path) =>
    isFolder(path) ? documentFilesIn(path).map((name) => join(path, name)) : path,
  )) {
    try {
      items.push({
        file,
        ...(await client.call<{ valid: boolean; issues: Issue[] }>('POST', route, readDocument(file))),
      });
    } catch (error) {
      if (!isUnreadable(error)) throw error;
      items.push({ file, valid: false, issues: [{ message: error.message }] });
    }
  }
  if (items.length === 0) throw new UserError(`There is no .json file in ${paths.join(', ')}`);
  for (const { file, valid, issues } of items) {
    say(`${valid ? 'valid  ' : 'invalid'} ${file}`);
    for (const { node, field, message, severity = 'error' } of issues)
      say(`  ${[severity, [node, field].filter(Boolean).join('.'), message].filter(Boolean).join(': ')}`);
  }
  return { result: { items }, isNegative: items.some(({ valid }) => !valid) };
}

/** With no instance to ask, the package's own Worker does the checking, so that the verdict is the same. */
export async function validate(session: Session, { offline }: { offline?: boolean }, paths: string[]) {
  if (session.namesInstance && !offline) return validateWith(session.client, '/validate', session.say, paths);
  const { withScratchInstance } = await import('../project/scratch-instance.ts');
  return withScratchInstance(process.cwd(), (url, key) =>
    validateWith(new Client(url, key), '/validate?workspace=false', session.say, paths),
  );
}
