import type { Vertex } from '../../workflow/graph.ts';
import { HELPERS } from '../../workflow/template/globals.ts';
import type { FileContext } from '../flow/file-context.ts';
import { Inexpressible } from '../syntax/inexpressible.ts';
import { Module, type RuntimeName } from '../syntax/module.ts';
import { fileName, Names } from '../syntax/names.ts';
import { enclose } from '../syntax/text.ts';
import { isHelper, type UserFunction } from './user-code.ts';

const UNCHECKED = '// @ts-nocheck: this is JavaScript as it was written in the editor.\n';
const HELPERS_FILE = 'code/helpers.js';
const HELPERS_SOURCE = 'worker/engine/sandbox/helpers.ts';

/** The JavaScript files that hold an author's own code, as it was written. TypeScript does not check them. */
export class UserModules {
  /** By the node that the code belongs to. */
  readonly snippets = new Map<Vertex | undefined, string[]>();
  readonly #context: FileContext;
  readonly #modules = new Map<string, { module: Module; sections: string[] }>();
  readonly #fileNames = new Names(['expressions']);
  readonly #fileOf = new Map<Vertex, string>();
  #usesHelpers = false;

  constructor(context: FileContext) {
    this.#context = context;
  }

  /** For a template's expression, which the workflow's function calls. */
  addExpression(vertex: Vertex | undefined, name: string, definition: string, code: UserFunction): void {
    this.#add('expressions', vertex, name, definition, code);
  }

  /** For a field that holds code. Each node has its own file, which only its step imports. */
  addScript(
    vertex: Vertex,
    name: string,
    definition: string,
    code: UserFunction,
    imports: Iterable<RuntimeName> = [],
  ): void {
    const file = this.#fileOf.get(vertex) ?? this.#fileNames.take(fileName(vertex.id, 'step'));
    this.#fileOf.set(vertex, file);
    const module = this.#add(file, vertex, name, definition, code);
    for (const imported of imports) module.use(imported);
  }

  finish(): void {
    const { project } = this.#context;
    for (const { module, sections } of this.#modules.values()) project.add(module, sections, UNCHECKED);
    if (!this.#usesHelpers) return;
    const module = new Module(HELPERS_FILE);
    const helpers = `${module.use('withJsonArguments')}(${module.useSource(HELPERS_SOURCE, 'helpers')})`;
    project.add(module, [`export const ${enclose('{', Object.keys(HELPERS), '}')} = ${helpers};`]);
  }

  #add(file: string, vertex: Vertex | undefined, name: string, definition: string, { globals }: UserFunction): Module {
    const { project, file: workflow, module: importer } = this.#context;
    const evaluator = globals.find((global) => global === 'eval' || global === 'Function');
    if (evaluator && !project.target.allowsEval)
      throw new Inexpressible(`Its code uses ${evaluator}, and Cloudflare does not turn text into code`);

    const path = `code/${workflow.slug}/${file}.js`;
    const entry = this.#modules.get(path) ?? { module: new Module(path), sections: [] };
    this.#modules.set(path, entry);
    for (const helper of globals.filter(isHelper)) {
      entry.module.useFile(HELPERS_FILE, helper);
      this.#usesHelpers = true;
    }
    entry.sections.push(definition);
    this.snippets.set(vertex, [...(this.snippets.get(vertex) ?? []), definition]);
    importer.useFile(path, name);
    return entry.module;
  }
}
