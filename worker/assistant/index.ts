import type { AssistantEvent } from '../workflow/assistant-events.ts';
import { parseDocument, type WorkflowDocument } from '../workflow/document.ts';
import { applyEdit, editSchema } from '../workflow/edits.ts';
import { type Issue, schemaIssues } from '../workflow/issues.ts';
import { limits } from '../workflow/limits.ts';
import { isRefusal, Refusal } from '../workflow/refusal.ts';
import { type AnswerPart, AnswerReader } from './answer.ts';
import type { Message, Model } from './model.ts';
import {
  askForRepair,
  describeDocument,
  describeFailure,
  type Failure,
  instructionsFor,
  type Workspace,
} from './prompt.ts';
import { Redactor } from './redact.ts';

export { chatModel } from './model.ts';

export interface Task extends Workspace {
  model: Model;
  document: WorkflowDocument;
  prompt?: string;
  failure?: Failure;
  validate(document: WorkflowDocument): Issue[];
}

const MOST_PROBLEMS = 30;

const describeIssue = ({ node, message }: Issue) => (node ? `${node}: ${message}` : message);

/** One request: the document as the model's edits leave it, and what is wrong with them. */
class Session {
  readonly #task: Task;
  readonly #redactor: Redactor;
  readonly #messages: Message[];
  readonly #oldIssues: Set<string>;
  #document: WorkflowDocument;

  constructor(task: Task) {
    const { document, failure, prompt } = task;
    this.#task = task;
    this.#document = document;
    this.#redactor = new Redactor(document);
    this.#oldIssues = new Set(this.#issues().flatMap((issue) => (issue.node ? describeIssue(issue) : [])));
    const request = [
      describeDocument(this.#redactor.shown),
      this.#oldIssues.size > 0 &&
        this.#redactor.mask(`Its problems: ${[...this.#oldIssues].slice(0, MOST_PROBLEMS).join('; ')}`),
      failure && describeFailure({ ...failure, message: this.#redactor.mask(failure.message).slice(0, 2000) }),
      prompt && `The request: ${prompt}`,
    ];
    this.#messages = [
      { role: 'system', content: instructionsFor(task) },
      { role: 'user', content: request.filter(Boolean).join('\n\n') },
    ];
  }

  #issues(): Issue[] {
    const { validate, connections } = this.#task;
    const unknown = this.#document.nodes
      .filter(({ connection }) => connection && !connections.some(({ name }) => name === connection))
      .map(({ id, connection }) => ({ node: id, message: `There is no connection named "${connection}"` }));
    return [...validate(this.#document), ...unknown];
  }

  /** Only a person can make a connection, so the model is not asked to mend the lack of one. */
  #lacksConnection({ node, field }: Issue): boolean {
    const { nodeTypes, connections } = this.#task;
    const type = this.#document.nodes.find(({ id }) => id === node)?.type;
    const accepted = nodeTypes.find((candidate) => candidate.type === type)?.connection?.types;
    return field === 'connection' && !connections.some((connection) => accepted?.includes(connection.type));
  }

  newIssues(): { mendable: string[]; forPerson: string[] } {
    const fresh = this.#issues().filter((issue) => !this.#oldIssues.has(describeIssue(issue)));
    return {
      mendable: fresh.filter((issue) => !this.#lacksConnection(issue)).map(describeIssue),
      forPerson: fresh.filter((issue) => this.#lacksConnection(issue)).map(describeIssue),
    };
  }

  #apply(operation: unknown): AssistantEvent {
    const parsed = editSchema.safeParse(operation);
    if (!parsed.success) throw new Refusal('invalid', 'It is not an operation', schemaIssues(parsed.error, operation));
    const edit = this.#redactor.restore(parsed.data);
    this.#document = applyEdit(this.#document, edit);
    return { type: 'edit', edit };
  }

  *#take(parts: Iterable<AnswerPart>, faults: string[]): Generator<AssistantEvent> {
    for (const part of parts) {
      if ('prose' in part) yield { type: 'text', text: part.prose };
      else if ('broken' in part)
        faults.push(`This is not valid JSON, and was not applied: ${part.broken.slice(0, 200)}`);
      else {
        try {
          yield this.#apply(part.operation);
        } catch (error) {
          if (!isRefusal(error)) throw error;
          faults.push(`${JSON.stringify(part.operation).slice(0, 200)} was not applied. ${error.message}`);
        }
      }
    }
  }

  /** Asks the model once. Returns the faults of the answer itself. */
  async *ask(problems: string[]): AsyncGenerator<AssistantEvent, string[]> {
    if (problems.length > 0)
      this.#messages.push({ role: 'user', content: this.#redactor.mask(askForRepair(problems)) });
    const reader = new AnswerReader();
    const faults: string[] = [];
    const answer = this.#task.model(this.#messages);
    let content = '';
    let next = await answer.next();
    for (; !next.done; next = await answer.next()) {
      content += next.value;
      yield* this.#take(reader.read(next.value), faults);
    }
    yield* this.#take(reader.end(), faults);
    // Refuses a document that has grown past its limits.
    parseDocument(this.#document);
    this.#messages.push({ role: 'assistant', content: content || '(no answer)' });
    if (!next.value) faults.push('The answer was cut off, so the rest of the change is missing');
    else if (content.trim() === '') faults.push('The answer was empty');
    return faults;
  }
}

/** Turns a request into edits, and hands the problems that they cause back to the model. */
export async function* assist(task: Task): AsyncGenerator<AssistantEvent> {
  const session = new Session(task);
  let problems: string[] = [];
  for (let repairs = 0; ; repairs++) {
    const faults: string[] = yield* session.ask(problems);
    const { mendable, forPerson } = session.newIssues();
    problems = [...faults, ...mendable].slice(0, MOST_PROBLEMS);
    if (problems.length === 0 || repairs === limits.assistantRepairs)
      return yield { type: 'done', problems: [...problems, ...forPerson] };
    yield { type: 'repair', problems };
  }
}
