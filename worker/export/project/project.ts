import type { Issue } from '../../workflow/issues.ts';
import type { ExportRequest, SourceWorkflow } from '../request.ts';
import type { Wanted } from '../sources/declarations.ts';
import { Inexpressible } from '../syntax/inexpressible.ts';
import { type Module, OWN_NAMES } from '../syntax/module.ts';
import { camelCase, fileName, Names } from '../syntax/names.ts';
import type { Target } from '../targets/target.ts';
import { Environment } from './environment.ts';

export interface WorkflowFile {
  source: SourceWorkflow;
  /** Names its file, and its folder under code/. */
  slug: string;
  path: string;
  /** The name of its function. */
  name: string;
}

/** What the files of one export share, and what they find that they need. */
export class Project {
  readonly request: ExportRequest;
  readonly target: Target;
  readonly environment: Environment;
  readonly main: WorkflowFile;
  /** Every workflow that is used so far. It grows as calls are found. */
  readonly workflows: WorkflowFile[] = [];
  readonly files = new Map<string, string>();
  readonly sources: [string, Wanted][] = [];
  readonly issues = new Map<string, Issue>();
  readonly notes = new Set<string>();
  /** The events that steps wait for, as far as they are written out. */
  readonly events = new Set<string>();
  readonly #slugs = new Names();
  readonly #names = Names.forCode([...OWN_NAMES, 'project', 'endpoints', 'triggers', 'main']);

  constructor(request: ExportRequest, target: Target) {
    this.request = request;
    this.target = target;
    this.environment = new Environment(request);
    this.main = this.#fileFor(request.workflow);
  }

  called(id: string): WorkflowFile {
    const source = this.request.called.find((candidate) => candidate.id === id);
    if (!source) throw new Inexpressible(`There is no published workflow "${id}". Publish it, or choose another`);
    return this.workflows.find((file) => file.source === source) ?? this.#fileFor(source);
  }

  add(module: Module, sections: string[], banner = ''): void {
    this.files.set(module.path, banner + module.print(sections));
    this.sources.push(...module.sources);
  }

  /** Does the work, and notes it as an issue if it cannot be expressed, so that one answer names every such node. */
  trying<Result>(file: WorkflowFile, place: Omit<Issue, 'message'>, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Inexpressible)) throw error;
      const where = `In the workflow "${file.source.document.name}", at ${place.node ?? place.field}`;
      const issue =
        file === this.main ? { ...place, message: error.message } : { message: `${where}: ${error.message}` };
      this.issues.set(JSON.stringify(issue), issue);
      return undefined;
    }
  }

  #fileFor(source: SourceWorkflow): WorkflowFile {
    const slug = this.#slugs.take(fileName(source.document.name, 'workflow'));
    const wish = camelCase(slug);
    const file = { source, slug, path: `workflows/${slug}.ts`, name: this.#names.take(wish, `${wish}Workflow`) };
    this.workflows.push(file);
    return file;
  }
}
