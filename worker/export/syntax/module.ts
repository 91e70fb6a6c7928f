import type { Wanted } from '../sources/declarations.ts';
import { placeOf, RUNTIME, specifierBetween } from '../sources/gather.ts';
import { quote } from './text.ts';

const RUNTIME_EXPORTS = {
  'agent.ts': ['agent', 'lastRun', 'toolResult'],
  'agent-step.ts': ['agentStep'],
  'basics.ts': ['fail', 'respond', 'set'],
  'call.ts': ['Call', 'OutputOf'],
  'calls.ts': ['runSequence', 'runWorkflow'],
  'connection.ts': ['Connection', 'connectionOf'],
  'environment.ts': ['jsonFromEnv', 'textFromEnv'],
  'json-arguments.ts': ['withJsonArguments'],
  'links.ts': ['approvalLink', 'eventLink', 'runUrl'],
  'loops.ts': ['flatten', 'forEach', 'passes', 'previous', 'repeat'],
  'merge.ts': ['merge'],
  'oauth.ts': ['oauthTokens'],
  'outcomes.ts': ['attempt', 'cases', 'classified', 'decision', 'failed', 'succeeded', 'took'],
  'parallel.ts': ['after', 'afterAny', 'branches', 'finish'],
  'patterns.ts': ['matches'],
  'perform.ts': ['actionOf', 'perform'],
  'reply.ts': ['buildReply'],
  'rules.ts': ['rule'],
  'run.ts': ['Run'],
  'server/routes.ts': ['Endpoints', 'serve'],
  'signed-approval.ts': ['signedApproval'],
  'start.ts': ['Start'],
  'values.ts': ['Json', 'checkedResult', 'evaluate', 'finite', 'json', 'parts', 'text'],
  'waits.ts': ['approval', 'delay', 'waitForEvent'],
  'cloudflare/host.ts': ['runOnCloudflare'],
  'cloudflare/runs.ts': ['cloudflareRuns'],
  'node/command-line.ts': ['runFromCommandLine'],
  'workflow-sdk/host.ts': ['runOnWorkflowSdk'],
  'workflow-sdk/runs.ts': ['workflowSdkRuns'],
} as const;

export type RuntimeName = (typeof RUNTIME_EXPORTS)[keyof typeof RUNTIME_EXPORTS][number];

const runtimeFiles = new Map<string, string>(
  Object.entries(RUNTIME_EXPORTS).flatMap(([file, names]) => names.map((name) => [name, RUNTIME + file] as const)),
);

/** The names that generated code uses for itself. */
export const OWN_NAMES = [...runtimeFiles.keys(), 'run', 'trigger', 'pass', 'vars', 'call', 'Trigger'];

const LINE_WIDTH = 120;

/** A generated file, which keeps track of what it imports. */
export class Module {
  readonly path: string;
  /** What it takes from this repository's source. */
  readonly sources: [string, Wanted][] = [];
  readonly #imports = new Map<string, Set<string>>();

  constructor(path: string) {
    this.path = path;
  }

  /** Imports from the runtime, where the names with a capital are used as types. */
  use(name: RuntimeName): string {
    this.useSource(runtimeFiles.get(name) ?? '', name, name, /^[A-Z]/.test(name));
    return name;
  }

  useSource(path: string, name: string, local = name, isType = false): string {
    if (this.useFile(placeOf(path), name, local, isType)) this.sources.push([path, new Set([name])]);
    return local;
  }

  usePackage(specifier: string, ...bindings: string[]): void {
    this.#imports.set(specifier, new Set(bindings));
  }

  /** Imports from another file of the export. Says whether the import is new. */
  useFile(path: string, name: string, local = name, isType = false): boolean {
    const specifier = specifierBetween(this.path, path);
    const bindings = this.#imports.get(specifier) ?? new Set();
    const { size } = bindings;
    bindings.add(`${isType ? 'type ' : ''}${name}${local === name ? '' : ` as ${local}`}`);
    this.#imports.set(specifier, bindings);
    return bindings.size > size;
  }

  print(sections: string[]): string {
    const imports = [...this.#imports]
      .sort(([a], [b]) => Number(a.startsWith('.')) - Number(b.startsWith('.')) || (a < b ? -1 : 1))
      .map(([specifier, found]) => {
        const bindings = [...found].sort((a, b) =>
          a.replace(/^type /, '').localeCompare(b.replace(/^type /, ''), 'en'),
        );
        const onlyTypes = bindings.every((binding) => binding.startsWith('type '));
        const names = onlyTypes ? bindings.map((binding) => binding.slice('type '.length)) : bindings;
        const statement = (list: string) => `import ${onlyTypes ? 'type ' : ''}{${list}} from ${quote(specifier)};`;
        const line = statement(` ${names.join(', ')} `);
        return line.length > LINE_WIDTH ? statement(`\n  ${names.join(',\n  ')},\n`) : line;
      });
    return `${[imports.join('\n'), ...sections].filter(Boolean).join('\n\n')}\n`;
  }
}
