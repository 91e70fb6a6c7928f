import { createHash } from 'node:crypto';
import { existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BodyError } from '../../plugins/_sdk/body/errors.ts';
import { parseJson } from '../../plugins/_sdk/body/json.ts';
import { remapCalls } from '../../worker/import/calls.ts';
import type { Workflow } from '../../worker/shapes/common.ts';
import { parseDocument, type WorkflowDocument } from '../../worker/workflow/document.ts';
import { limits } from '../../worker/workflow/limits.ts';
import { isRefusal } from '../../worker/workflow/refusal.ts';
import { serializeDocument } from '../../worker/workflow/serialize.ts';
import { UserError } from '../environment/user-error.ts';
import type { Client } from './client.ts';
import { readText } from './command.ts';
import { type Agreement, LockFile } from './lock-file.ts';
import { findRenames } from './renames.ts';

export const digestOf = (document: WorkflowDocument) =>
  createHash('sha256').update(serializeDocument(document)).digest('hex').slice(0, 16);

/** Throws a refusal or a `BodyError` when the file holds no document. */
export const readDocument = (path: string) => parseDocument(parseJson(readText(path), limits.valueDepth));

export const isUnreadable = (error: unknown): error is Error => isRefusal(error) || error instanceof BodyError;

export function documentFilesIn(folder: string): string[] {
  if (!existsSync(folder)) throw new UserError(`There is no folder ${folder}`);
  return readdirSync(folder)
    .filter((name) => name.endsWith('.json') && !name.startsWith('.'))
    .sort();
}

/** A folder of documents beside the workflows of one instance. */
export class WorkflowFolder {
  readonly #path: string;
  readonly #lock: LockFile;
  /** The instance's, oldest first. */
  readonly workflows: Workflow[];
  /** The former names of files, by their new ones. */
  readonly renamed = new Map<string, string>();

  static async open(path: string, client: Client): Promise<WorkflowFolder> {
    if (statSync(path, { throwIfNoEntry: false })?.isFile()) throw new UserError(`${path} is a file, not a folder`);
    const workflows = await Array.fromAsync(client.list<Workflow>('/workflows'));
    return new WorkflowFolder(path, client.origin, workflows.reverse());
  }

  private constructor(path: string, origin: string, workflows: Workflow[]) {
    this.#path = path;
    this.workflows = workflows;
    this.#lock = new LockFile(path, origin, new Set(workflows.map(({ id }) => id)));
    if (existsSync(path)) this.#followRenames();
  }

  files(): string[] {
    return documentFilesIn(this.#path);
  }

  read(file: string): WorkflowDocument | undefined {
    const path = join(this.#path, file);
    try {
      return existsSync(path) ? readDocument(path) : undefined;
    } catch (error) {
      throw isUnreadable(error) ? new UserError(`${path}: ${error.message}`) : error;
    }
  }

  write(file: string, document: WorkflowDocument): void {
    writeFileSync(join(this.#path, file), serializeDocument(document));
  }

  agreementOf(file: string): Agreement | undefined {
    return this.#lock.agreements[file];
  }

  agree(file: string, { id, revision, document }: Workflow): void {
    this.#lock.agree(file, { id, revision, digest: digestOf(document) });
  }

  /** Notes which workflow a file stands for, before their contents agree, so that calls to it can be rewritten. */
  link(file: string, { id }: Workflow): void {
    if (this.agreementOf(file)?.id !== id) this.#lock.agreements[file] = { id, revision: 0, digest: '' };
  }

  /** The document with its calls to other workflows as files have them. */
  forFile(document: WorkflowDocument): WorkflowDocument {
    return remapCalls(document, (id) => this.#lock.idInFiles(id));
  }

  forInstance(document: WorkflowDocument): WorkflowDocument {
    return remapCalls(document, (id) => this.#lock.idOnInstance(id));
  }

  /** The files of the workflows that a document calls. */
  calledBy(document: WorkflowDocument): string[] {
    const files: string[] = [];
    remapCalls(document, (id) => {
      files.push(...[this.#lock.fileOf(id) ?? []].flat());
      return id;
    });
    return files;
  }

  /** The file that a workflow has, or one named after it that no other workflow has. */
  fileFor({ id, name }: Workflow): string {
    const { agreements } = this.#lock;
    const known = Object.keys(agreements).find((file) => agreements[file]?.id === id);
    if (known && !/[/\\]/.test(known)) return known;
    const base =
      name
        .toLowerCase()
        .match(/[\p{L}\p{N}]+/gu)
        ?.join('-')
        .slice(0, 60) ?? 'workflow';
    const taken = new Set(Object.keys(agreements).map((file) => file.toLowerCase()));
    let file = `${base}.json`;
    for (let count = 2; taken.has(file); count++) file = `${base}-${count}.json`;
    return file;
  }

  #followRenames(): void {
    const files = this.files();
    const gone = new Map<string, WorkflowDocument>();
    for (const [file, { id }] of Object.entries(this.#lock.agreements)) {
      const workflow = files.includes(file) ? undefined : this.workflows.find((candidate) => candidate.id === id);
      if (workflow) gone.set(file, this.forFile(workflow.document));
    }
    const added = gone.size > 0 ? files.filter((file) => !this.agreementOf(file)) : [];
    for (const { from, to } of findRenames(
      gone,
      new Map(added.map((file) => [file, this.read(file) as WorkflowDocument])),
    )) {
      this.#lock.rename(from, to);
      this.renamed.set(to, from);
    }
  }
}
