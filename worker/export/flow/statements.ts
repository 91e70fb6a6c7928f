import { isTrigger } from '../../workflow/document.ts';
import { entersBody, type Link, type Vertex } from '../../workflow/graph.ts';
import { Templates } from '../expressions/templates.ts';
import { isNever, isStep, recovers } from '../plan/guards.ts';
import { type Arm, type Block, outcomesIn, type Statement, soleDecider } from '../plan/layout.ts';
import { parentsOf, startsEarly } from '../plan/shape.ts';
import { braces, bracket, call, enclose, lineComment, objectOf, quote } from '../syntax/text.ts';
import { writeAgent } from './agent.ts';
import { writeEach } from './each.ts';
import type { FileContext } from './file-context.ts';
import { writeLoop } from './loops.ts';
import { casesOf, type NodeCode, NodeWriter } from './nodes.ts';
import { guardCode } from './tests.ts';

type Of<Kind> = Extract<Statement, { kind: Kind }>;

/** A function of statements and a result, as short as it can be written. */
function arrow(lines: string[], result?: string): string {
  if (lines.length > 0 || !result) return `async () => ${braces(result ? [...lines, `return ${result};`] : lines)}`;
  const bare = result.replace(/^await /, '').replace(/^\{.*/s, '($&)');
  return `${/\bawait /.test(bare) ? 'async ' : ''}() => ${bare}`;
}

/** Puts a blank line around each piece that has several. */
function spaced(pieces: string[]): string[] {
  const isLong = (piece: string | undefined) => piece?.includes('\n');
  return pieces.map((piece, index) =>
    index > 0 && (isLong(piece) || isLong(pieces[index - 1])) ? `\n${piece}` : piece,
  );
}

export class StatementWriter {
  readonly #context: FileContext;

  constructor(context: FileContext) {
    this.#context = context;
  }

  /** The body of the workflow or of a loop, after the variables that it declares ahead. */
  scope(block: Block, vertices: Vertex[], ending: () => string[] = () => []): string[] {
    const statements = this.#block(block);
    return spaced([...vertices.flatMap((vertex) => this.#declaration(vertex)), ...statements, ...ending()]);
  }

  #declaration(vertex: Vertex): string[] {
    const context = this.#context;
    const { usage, guards, triggers } = context.plan;
    const { id, node } = vertex;
    const name = context.variableOf(vertex);
    if (triggers.includes(id))
      return usage.isRead(vertex) ? [`const ${name} = run.startedBy === ${quote(id)} ? trigger : undefined;`] : [];

    const lines: string[] = [];
    if (!guards.works(vertex) && !isTrigger(node)) {
      const reason = node.disabled ? 'is disabled' : 'never runs: no edge that can be taken leads to it';
      const comment = lineComment(`The step "${node.label ?? id}" ${reason}.`).join('\n');
      context.snippets.set(vertex, comment);
      lines.push(comment);
    }
    if (!usage.isHoisted(vertex)) return lines;
    const isTyped = guards.works(vertex) && isStep(vertex) && !recovers(node) && !node.each;
    const type = isTyped
      ? `${context.module.use('OutputOf')}<typeof ${context.stepOf(vertex)}> | undefined`
      : context.module.use('Json');
    return [...lines, `let ${name}: ${type};`];
  }

  #block(block: Block): string[] {
    const pieces: string[] = [];
    const queue = [...block.statements];
    for (let statement = queue.shift(); statement; statement = queue.shift()) {
      const [next] = queue;
      const fused = statement.kind === 'node' && next?.kind === 'if' && this.#fused(block, statement.vertex, next.arms);
      if (fused) queue.shift();
      pieces.push(fused || this.#statement(block, statement));
    }
    return pieces;
  }

  #statement(block: Block, statement: Statement): string {
    switch (statement.kind) {
      case 'node':
        return this.#node(block, statement);
      case 'if':
        return this.#chain(statement.arms, ({ guard }) => guard && guardCode(this.#context, block, guard));
      case 'parallel':
        return this.#parallel(statement);
      case 'web':
        return this.#web(block, statement);
    }
  }

  #chain(arms: Arm[], testOf: (arm: Arm, index: number) => string | undefined): string {
    const clauses = arms.map((arm, index) => {
      const test = testOf(arm, index);
      return `${test === undefined ? '' : `if ${bracket(test)} `}${braces(spaced(this.#block(arm.block)))}`;
    });
    return clauses.join(' else ');
  }

  /** A Condition or a Switch that only the next `if` reads is written into that `if`. */
  #fused(block: Block, vertex: Vertex, arms: Arm[]): string | undefined {
    const context = this.#context;
    const { type, config } = vertex.node;
    const isCondition = type === 'flow/condition';
    if ((!isCondition && type !== 'flow/switch') || recovers(vertex.node) || context.plan.usage.isRead(vertex)) return;
    if (soleDecider(arms[0]?.guard) !== vertex || arms.some(({ guard }) => outcomesIn(guard).length > 1)) return;

    const cases = isCondition ? [{ port: 'true', if: config.if }] : casesOf(vertex);
    const isNegated = isCondition && outcomesIn(arms[0]?.guard)[0] === 'false';
    if (!isNegated && !cases.every(({ port }, index) => outcomesIn(arms[index]?.guard)[0] === port)) return;

    const templates = new Templates(context, context.spotOf(vertex, block));
    const tests = cases.map(
      (item) => context.trying(vertex, () => templates.condition(item.if, isNegated ? 'tight' : 'alone')) ?? '',
    );
    const written = isNegated ? tests.map((test) => `!${test}`) : tests;
    const comment = this.#comment(vertex);
    context.snippets.set(
      vertex,
      [...comment, written.map((test) => `if ${bracket(test)} {\n  // …\n}`).join(' else ')].join('\n'),
    );
    return [...comment, this.#chain(arms, (_arm, index) => written[index])].join('\n');
  }

  /** A step's label is on its function. */
  #comment(vertex: Vertex): string[] {
    const { label = '', description = '' } = vertex.node;
    return isStep(vertex) ? [] : [...lineComment(label), ...lineComment(description)];
  }

  #nodeCode(block: Block, { vertex, body, tools }: Of<'node'>): NodeCode {
    const context = this.#context;
    const location = context.spotOf(vertex, block);
    const write = () => {
      if (body)
        return writeLoop(context, vertex, location, { block: body, lines: () => this.scope(body, vertex.body) });
      if (tools) return writeAgent(context, vertex, location, { blocks: tools, linesOf: this.scope.bind(this) });
      if (vertex.perItem) return writeEach(context, vertex, location);
      return { value: new NodeWriter(context, vertex, location).write() };
    };
    const code: NodeCode = context.trying(vertex, write) ?? { value: 'null' };
    if (!recovers(vertex.node)) return code;
    const isWanted = !code.isInert || context.plan.usage.isRead(vertex);
    const work = arrow(code.lines ?? [], isWanted ? code.value : undefined);
    return { value: `await ${call(context.module.use('attempt'), work)}` };
  }

  #node(block: Block, statement: Of<'node'>): string {
    const context = this.#context;
    const { vertex } = statement;
    const { usage } = context.plan;
    const { lines = [], value, isInert } = this.#nodeCode(block, statement);
    const assignment = `${usage.isHoisted(vertex) ? '' : 'const '}${context.variableOf(vertex)} = ${value};`;
    const unread = isInert ? [] : [`${value};`];
    const code = [...this.#comment(vertex), ...lines, ...(usage.isRead(vertex) ? [assignment] : unread)].join('\n');
    context.snippets.set(vertex, code);
    return code;
  }

  #parallel({ branches }: Of<'parallel'>): string {
    const context = this.#context;
    const { module, plan } = context;
    const results = branches.map((branch) => {
      const names = plan.usage.returnedBy(branch).map((vertex) => context.variableOf(vertex));
      return names.length > 1 ? objectOf(names.map((name) => [name, name])) : (names[0] ?? '');
    });
    const works = branches.map((branch, index) => {
      const [only, other] = branch.statements;
      if (only?.kind !== 'node' || other || only.body || plan.usage.isHoisted(only.vertex))
        return arrow(spaced(this.#block(branch)), results[index]);
      const work = [...this.#comment(only.vertex), arrow([], this.#nodeCode(branch, only).value)].join('\n');
      context.snippets.set(only.vertex, work);
      return work;
    });
    const wanted = results.slice(0, results.findLastIndex(Boolean) + 1);
    const all = `await Promise.all(${module.use('branches')}${enclose('(', works, ')')});`;
    return wanted.length > 0 ? `const ${enclose('[', wanted, ']')} = ${all}` : all;
  }

  #web(block: Block, { tasks }: Of<'web'>): string {
    const context = this.#context;
    const { module, plan } = context;
    const names = new Map(
      tasks.map(({ vertex }) => [vertex, context.names.take(`${context.baseNameOf(vertex)}Ended`)]),
    );

    const edgeOf = (link: Link) => {
      const guard = plan.guards.ofLink(link);
      const from = entersBody(link) ? undefined : names.get(link.from);
      if (isNever(guard) && !from) return [];
      const isSure = guard === 'always' || plan.layout.holdsIn(block, guard);
      const taken = isSure ? undefined : `() => ${guardCode(context, block, guard)}`;
      return objectOf(
        Object.entries({ from, taken }).flatMap(([key, code]): [string, string][] => (code ? [[key, code]] : [])),
      );
    };
    const starts = tasks.map(({ vertex, block: inner }) => {
      const isEarly = startsEarly(vertex);
      const waits = isEarly
        ? vertex.incoming.flatMap(edgeOf)
        : [...new Set(parentsOf(vertex))].flatMap((parent) => names.get(parent) ?? []);
      const work = inner.statements.length > 0 ? arrow(this.#block(inner)) : undefined;
      const start = call(module.use(isEarly ? 'afterAny' : 'after'), enclose('[', waits, ']'), work);
      return `const ${names.get(vertex)} = ${start};`;
    });
    const comment = '// These branches cross, so each step names the ones that it waits for.';
    return [comment, ...starts, `await ${call(module.use('finish'), enclose('[', [...names.values()], ']'))};`].join(
      '\n',
    );
  }
}
