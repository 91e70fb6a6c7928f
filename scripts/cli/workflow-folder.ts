import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { BodyError } from '../../plugins/_sdk/body/errors.ts';
import { parseJson } from '../../plugins/_sdk/body/json.ts';
import type { Workflow } from '../../worker/shapes/common.ts';
import { parseDocument, type WorkflowDocument } from '../../worker/workflow/document.ts';
import { limits } from '../../worker/workflow/limits.ts';
import { isRefusal } from '../../worker/workflow/refusal.ts';
import { serializeDocument } from '../../worker/workflow/serialize.ts';
import { UserError } from '../environment/user-error.ts';
import { readText } from './command.ts';

/** It belongs in git along with the documents. */
const LEDGER = 'runnel.lock';

/** What a file and its workflow were when they last agreed. */
const agreementSchema = z.object({ id: z.string(), revision: z.number(), digest: z.string() });
export type Agreement = z.infer<typeof agreementSchema>;

/** By instance, and then by file. */
const ledgerSchema = z.record(z.string(), z.record(z.string(), agreementSchema));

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

/** A folder of documents, and which workflow of one instance each stands for. */
export class WorkflowFolder {
  readonly #path: string;
  readonly #ledger: Record<string, Record<string, Agreement>>;
  /** By file name. */
  readonly agreements: Record<string, Agreement>;

  constructor(path: string, instance: string) {
    if (statSync(path, { throwIfNoEntry: false })?.isFile()) throw new UserError(`${path} is a file, not a folder`);
    this.#path = path;
    const ledger = join(path, LEDGER);
    try {
      this.#ledger = existsSync(ledger) ? ledgerSchema.parse(JSON.parse(readText(ledger))) : {};
    } catch (error) {
      const cause = error instanceof z.ZodError ? z.prettifyError(error) : (error as Error).message;
      throw new UserError(`${ledger} cannot be read: ${cause}`);
    }
    this.agreements = this.#ledger[instance] ?? {};
    this.#ledger[instance] = this.agreements;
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
    mkdirSync(this.#path, { recursive: true });
    writeFileSync(join(this.#path, file), serializeDocument(document));
  }

  agree(file: string, { id, revision, document }: Workflow): void {
    this.agreements[file] = { id, revision, digest: digestOf(document) };
    writeFileSync(join(this.#path, LEDGER), `${JSON.stringify(this.#ledger, null, 2)}\n`);
  }

  /** The file that a workflow has, or one named after it that no other workflow has. */
  fileFor({ id, name }: Workflow): string {
    const known = Object.keys(this.agreements).find((file) => this.agreements[file]?.id === id);
    if (known && !/[/\\]/.test(known)) return known;
    const base =
      name
        .toLowerCase()
        .match(/[\p{L}\p{N}]+/gu)
        ?.join('-')
        .slice(0, 60) ?? 'workflow';
    const taken = new Set(Object.keys(this.agreements).map((file) => file.toLowerCase()));
    let file = `${base}.json`;
    for (let count = 2; taken.has(file); count++) file = `${base}-${count}.json`;
    return file;
  }
}
