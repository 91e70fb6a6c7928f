import type { Connection } from '../../worker/shapes/common.ts';
import { isTrigger, type WorkflowDocument, type WorkflowNode } from '../../worker/workflow/document.ts';
import { type Issue, withFurtherIssues } from '../../worker/workflow/issues.ts';
import type { NodeType } from '../../worker/workflow/node-type.ts';
import { api } from '../api/client.ts';
import { validateInBackground } from './background.ts';

const TRIGGER_QUIET_MS = 400;

const askServer = async (document: Pick<WorkflowDocument, 'nodes'>) =>
  (await api<{ issues: Issue[] }>('POST', '/validate', document)).issues;

/**
 * Keeps a document's issues current. The server checks it when it opens, so reading a workflow loads no validator.
 * Edits are checked in a web worker, off the thread that takes keystrokes.
 */
export class Checker {
  readonly #catalogue: ReadonlyMap<string, NodeType>;
  readonly #report: (issues: Issue[]) => void;
  /** What only the server can find in a trigger, such as a cron expression that never fires, by the config that has it. */
  readonly #inTriggers = new WeakMap<WorkflowNode['config'], Issue[]>();
  #document: WorkflowDocument;
  #checked?: WorkflowDocument;
  #issues: Issue[] = [];
  #connections?: ReadonlyMap<string, Connection>;
  #checking?: Promise<void>;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(document: WorkflowDocument, catalogue: ReadonlyMap<string, NodeType>, report: (issues: Issue[]) => void) {
    this.#document = document;
    this.#catalogue = catalogue;
    this.#report = report;
  }

  check(document: WorkflowDocument): void {
    this.#document = document;
    void this.settled();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#checkTriggers().catch(() => undefined), TRIGGER_QUIET_MS);
  }

  /** Resolves when the newest document has been checked. Edits made meanwhile are checked together. */
  async settled(): Promise<void> {
    while (this.#checked !== this.#document) {
      this.#checking ??= this.#checkOnce(this.#document).finally(() => {
        this.#checking = undefined;
      });
      await this.#checking;
    }
  }

  /** With the workspace's connections, a step gets a warning when its own is missing or needs authorization. */
  knowConnections(connections: Connection[]): void {
    this.#connections = new Map(connections.map((connection) => [connection.name, connection]));
    this.#publish();
  }

  async #checkOnce(document: WorkflowDocument): Promise<void> {
    const isFirst = this.#checked === undefined;
    const found = isFirst
      ? askServer(document)
      : validateInBackground(document, this.#catalogue).catch(() => askServer(document));
    // With neither at hand the old issues stay. Running and publishing check again on the server.
    this.#issues = await found.catch(() => this.#issues);
    this.#checked = document;
    this.#publish();
  }

  async #checkTriggers(): Promise<void> {
    const nodes = this.#document.nodes.filter(
      (node) => isTrigger(node) && Object.keys(node.config).length > 0 && !this.#inTriggers.has(node.config),
    );
    if (nodes.length === 0) return;
    const issues = await askServer({ nodes });
    for (const { id, config } of nodes) {
      const own = issues.filter(
        ({ node, field }) => node === id && Object.hasOwn(config, field?.split(/[.[]/)[0] ?? ''),
      );
      this.#inTriggers.set(config, own);
    }
    this.#publish();
  }

  #publish(): void {
    const fromServer = this.#document.nodes.flatMap(({ config }) => this.#inTriggers.get(config) ?? []);
    this.#report([...withFurtherIssues(this.#issues, fromServer), ...this.#connectionIssues()]);
  }

  #connectionIssues(): Issue[] {
    return this.#document.nodes.flatMap(({ id, connection, disabled }): Issue[] => {
      if (!connection || disabled || !this.#connections) return [];
      const status = this.#connections.get(connection)?.status;
      if (status === 'ready') return [];
      const message = status
        ? `The connection "${connection}" needs authorization. Connect it`
        : `There is no connection named "${connection}". Add it, or choose another`;
      return [{ node: id, field: 'connection', severity: 'warning', message }];
    });
  }
}
