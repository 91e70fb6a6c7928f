import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { UserError } from '../environment/user-error.ts';
import { readText } from './command.ts';

/** What a file and its workflow were when they last agreed. */
const agreementSchema = z.object({ id: z.string(), revision: z.number(), digest: z.string() });
export type Agreement = z.infer<typeof agreementSchema>;

/** By file name. */
type Section = Record<string, Agreement>;

/** A section for each instance. Its key is only a label: the address at which the instance was first met. */
const lockSchema = z.record(z.string(), z.record(z.string(), agreementSchema));

function readSections(path: string): Record<string, Section> {
  try {
    return existsSync(path) ? lockSchema.parse(JSON.parse(readText(path))) : {};
  } catch (error) {
    const cause = error instanceof z.ZodError ? z.prettifyError(error) : (error as Error).message;
    throw new UserError(`${path} cannot be read: ${cause}`);
  }
}

/** `runnel.lock`, which says what workflow each file stands for on each instance. It belongs in git. */
export class LockFile {
  readonly #path: string;
  readonly #sections: Record<string, Section>;
  /** Those of the instance at hand. */
  readonly agreements: Section;

  /** Ids are random, so an instance is known by the workflows that it has, wherever it has moved to. */
  constructor(folder: string, origin: string, idsOnInstance: Set<string>) {
    this.#path = join(folder, 'runnel.lock');
    this.#sections = readSections(this.#path);
    const matchesOf = (section: Section) => Object.values(section).filter(({ id }) => idsOnInstance.has(id)).length;
    const candidates = Object.entries(this.#sections)
      .filter(([, section]) => matchesOf(section) > 0)
      .sort(([, a], [, b]) => matchesOf(b) - matchesOf(a));
    const own = candidates.find(([label]) => label.split(' ')[0] === origin);
    // A copy, since the other address may still be in use: by the instance that this one was restored from, say.
    this.agreements = own?.[1] ?? { ...candidates[0]?.[1] };
    if (own) return;
    // Two workspaces share an address.
    let label = origin;
    for (let count = 2; label in this.#sections; count++) label = `${origin} (${count})`;
    this.#sections[label] = this.agreements;
  }

  agree(file: string, agreement: Agreement): void {
    this.agreements[file] = agreement;
    writeFileSync(this.#path, `${JSON.stringify(this.#sections, null, 2)}\n`);
  }

  /** For every instance, so that each finds its own workflow under the new name. */
  rename(from: string, to: string): void {
    for (const section of Object.values(this.#sections)) {
      const agreement = section[from];
      if (!agreement || section[to]) continue;
      section[to] = agreement;
      delete section[from];
    }
  }

  /** The file that stands for a workflow of any instance. */
  fileOf(id: string): string | undefined {
    const sections = [this.agreements, ...Object.values(this.#sections)];
    return sections.flatMap((section) => Object.entries(section)).find(([, agreement]) => agreement.id === id)?.[0];
  }

  /** The id by which files call a workflow: that on the first instance that had it, so that files differ by no instance. */
  idInFiles(id: string): string {
    const file = this.fileOf(id);
    return (file && Object.values(this.#sections).find((section) => section[file])?.[file]?.id) || id;
  }

  idOnInstance(id: string): string {
    return this.agreements[this.fileOf(id) ?? '']?.id ?? id;
  }
}
