import { mkdirSync } from 'node:fs';
import type { Workflow } from '../../worker/shapes/common.ts';
import type { Session } from './command.ts';
import { diffOf, type Item, report } from './sync-report.ts';
import { digestOf, WorkflowFolder } from './workflow-folder.ts';

function pullOne(folder: WorkflowFolder, file: string, workflow: Workflow, force: boolean): Item {
  const item = { file, id: workflow.id, renamedFrom: folder.renamed.get(file) };
  const local = folder.read(file);
  // As the instance would have it, which is what the lock's digests are of.
  const localDigest = local && digestOf(folder.forInstance(local));
  const [remoteDigest, agreed] = [digestOf(workflow.document), folder.agreementOf(file)?.digest];
  const isSame = localDigest === remoteDigest;
  if (!local || isSame || force || localDigest === agreed) {
    if (!isSame) folder.write(file, folder.forFile(workflow.document));
    folder.agree(file, workflow);
    return { ...item, status: isSame ? 'unchanged' : local ? 'updated' : 'created' };
  }
  if (remoteDigest === agreed) return { ...item, status: 'kept', message: 'it has changes that are not pushed yet' };
  return {
    ...item,
    status: 'conflict',
    message: 'it changed both here and on the instance. Keep one with pull --force or push --force',
    diff: diffOf(file, folder.forFile(workflow.document), local),
  };
}

export async function pull(session: Session, { force = false }: { force?: boolean }, [path = '.']: string[]) {
  const folder = await WorkflowFolder.open(path, session.client);
  mkdirSync(path, { recursive: true });
  // Oldest first, so that of two with one name the same one always gets the plain file name.
  for (const workflow of folder.workflows) folder.link(folder.fileFor(workflow), workflow);
  return report(
    session,
    folder.workflows.map((workflow) => pullOne(folder, folder.fileFor(workflow), workflow, force)),
  );
}
