import { namesApprovers, needsApprovers } from '../../workflow/approval.ts';
import type { Vertex } from '../../workflow/graph.ts';
import { isObject } from '../../workflow/json.ts';
import { CLASSIFY_TYPE } from '../../workflow/node-type.ts';
import { hasTemplate } from '../../workflow/template/parse.ts';
import { Templates } from '../expressions/templates.ts';
import { Inexpressible } from '../syntax/inexpressible.ts';
import type { RuntimeName } from '../syntax/module.ts';
import { bracket, call, enclose, literal, quote } from '../syntax/text.ts';
import type { CodeLocation, FileContext } from './file-context.ts';
import { defineStep } from './steps.ts';

/** A node as code: statements, if it needs any, and then an expression for its value. */
export interface NodeCode {
  lines?: string[];
  value: string;
  /** The expression has no effect, so it is left out where nothing reads it. */
  isInert?: boolean;
}

export interface SwitchCase {
  port: string;
  if: unknown;
}

export const casesOf = ({ node }: Vertex) => node.config.cases as SwitchCase[];

/** Writes the nodes that have no body. */
export class NodeWriter {
  readonly #context: FileContext;
  readonly #vertex: Vertex;
  readonly #templates: Templates;
  readonly #runner: string;

  constructor(context: FileContext, vertex: Vertex, location: CodeLocation) {
    this.#context = context;
    this.#vertex = vertex;
    this.#templates = new Templates(context, location);
    this.#runner = context.runnerAt(location);
  }

  write(): string {
    const { id, node } = this.#vertex;
    const { config } = node;
    const { module, project } = this.#context;
    switch (node.type) {
      case 'data/set':
        return this.#set(config.value);
      case 'flow/condition':
        return module.use('decision') + bracket(this.#templates.condition(config.if));
      case 'flow/switch':
        return this.#switch();
      case 'flow/fail':
        return call(module.use('fail'), quote(id), this.#field('message'));
      case 'flow/merge':
        return call(module.use('merge'), quote(id), this.options(...Object.keys(config)));
      case 'flow/delay':
        return this.awaited('delay', this.options('for', 'until'));
      case 'flow/wait-event':
        project.events.add(hasTemplate(String(config.event)) ? '' : String(config.event));
        return this.awaited('waitForEvent', this.options('event', 'timeout'));
      case 'flow/approval':
        project.events.add(this.#vertex.loop || this.#context.file !== project.main ? '' : `approval:${id}`);
        if (!needsApprovers(config)) return this.awaited('approval', this.options('message', 'timeout'));
        project.notes.add(
          `The approval "${id}" takes no link. Send each decision with "by", the email address of whoever made it.`,
        );
        return this.awaited(
          'signedApproval',
          this.options('message', 'timeout', 'required', ...(namesApprovers(config) ? ['approvers'] : [])),
        );
      case 'flow/run-workflow':
        return this.awaited('runWorkflow', this.#workflow(config.workflow), this.options('input'));
      case 'flow/run-sequence': {
        const workflows = [config.workflows].flat().map((workflow) => this.#workflow(workflow));
        return this.awaited('runSequence', enclose('[', workflows, ']'), this.options('input', 'continueOnFailure'));
      }
      case CLASSIFY_TYPE:
        return call(module.use('classified'), this.#step());
      case 'flow/respond':
        return `await ${call(module.use('respond'), this.#runner, this.#step())}`;
      default:
        if (node.type.startsWith('flow/')) throw new Inexpressible(`No target has code for a ${node.type} node`);
        return this.#step();
    }
  }

  /** A call of one of the runtime's flow functions, which all start with the run and the node. */
  flowCall(name: RuntimeName, ...rest: (string | undefined)[]): string {
    return call(this.#context.module.use(name), this.#runner, quote(this.#vertex.id), ...rest);
  }

  awaited(name: RuntimeName, ...rest: (string | undefined)[]): string {
    return `await ${this.flowCall(name, ...rest)}`;
  }

  /** These fields as an object, or undefined when none of them is set. */
  options(...fields: string[]): string | undefined {
    const entries = Object.entries(this.#vertex.node.config).filter(([key]) => fields.includes(key));
    return entries.length > 0 ? this.#templates.value(Object.fromEntries(entries), '') : undefined;
  }

  #field(name: string): string | undefined {
    const value = this.#vertex.node.config[name];
    return value === undefined ? undefined : this.#templates.value(value, name);
  }

  #set(value: unknown): string {
    const { module } = this.#context;
    const code = this.#field('value') ?? 'undefined';
    const mayBeUnset = !(Array.isArray(value) || isObject(value));
    return mayBeUnset ? call(module.use('set'), quote(this.#vertex.id), code) : call(module.use('json'), code);
  }

  #switch(): string {
    const { match = 'first' } = this.#vertex.node.config;
    if (match !== 'first' && match !== 'all')
      throw new Inexpressible('Its "match" is a template, and the shape of the code depends on it. Choose one');
    const tests = casesOf(this.#vertex).map(
      (item) => `${this.#templates.condition(item.if, 'member')} ? ${quote(item.port)}`,
    );
    const separator = tests.join('').length > 60 ? '\n: ' : ' : ';
    const ports = match === 'all' ? tests.map((test) => `${test} : null`) : [[...tests, 'null'].join(separator)];
    return this.#context.module.use('cases') + enclose('(', ports, ')');
  }

  #workflow(id: unknown): string {
    if (typeof id !== 'string' || hasTemplate(id))
      throw new Inexpressible('A template picks its workflow, so it is not known which to include. Use a Switch');
    const context = this.#context;
    const file = context.project.called(id);
    if (file === context.file) return file.name;
    const local = context.nameFor(file, 'workflow', file.name, `${file.name}Workflow`);
    context.module.useFile(file.path, file.name, local);
    return local;
  }

  #step(): string {
    const { id, node } = this.#vertex;
    const { name, config } = defineStep(this.#context, this.#vertex);
    const input = this.#templates.value(config, '', this.#context.schemasOf(this.#vertex).input);
    return `await ${call(`${this.#runner}.step`, quote(id), name, input, node.retry && literal(node.retry))}`;
  }
}
