// Reads formatted TypeScript by its top-level statements, each of which starts in the first column.
// A Worker has no TypeScript parser, and this needs none: where it cannot be sure, it keeps more.

/** The exports that are wanted of a module. */
export type Wanted = ReadonlySet<string> | 'all';

interface Binding {
  /** As written between the braces: `type a as b`. */
  text: string;
  imported: string;
  local: string;
}

export interface Statement {
  text: string;
  /** The names that it declares. A statement without any is always kept. */
  names: string[];
  /** For `import { … } from` and `export { … } from`. */
  link?: { opening: string; bindings: Binding[]; specifier: string };
}

const LINK = /^((?:import|export)(?: type)?) \{([^}]*)\} from '([^']+)';\s*$/;
const DECLARATION =
  /^(?:export )?(?:declare |abstract |async )*(?:const|let|function\*?|class|interface|type) ([\w$]+)/;
const WHOLE_MODULE = /(?:^(?:import|export)\s(?:[\w\s{},*$]*\sfrom )?|\bimport\()'([^']+)'/gm;
const COMMENT_LINE = /^\s*(?:\/\/|\/\*|\*).*\n/gm;
const PLAIN_STRING = /(?<=[:(,] ?|^\s*)'[^'`\\\n/]*'/gm;
const PROPERTY_KEY = /(?<=^\s+|[{,] )[\w$]+: /gm;
/** Escapes, and the classes of regular expressions, in which a backtick opens no template literal. */
const INERT = /\\.|\/\^?\[[^\]\n]*\]/g;

const countBackticks = (line: string) => line.replace(INERT, '').split('`').length - 1;

function toBinding(text: string): Binding {
  const [imported = '', local = imported] = text.replace(/^type /, '').split(' as ');
  return { text, imported, local };
}

function toStatement(text: string): Statement {
  const code = text.replace(COMMENT_LINE, '');
  const [, opening, list, specifier] = LINK.exec(code) ?? [];
  if (opening && list && specifier) {
    const bindings = list.split(',').flatMap((item) => (item.trim() ? toBinding(item.trim()) : []));
    return { text, names: [], link: { opening, bindings, specifier } };
  }
  const name = code.startsWith('export default ') ? 'default' : DECLARATION.exec(code)?.[1];
  return { text, names: name ? [name] : [] };
}

export function splitStatements(source: string): Statement[] {
  const texts: string[] = [];
  let backticks = 0;
  let followsComment = false;
  for (const line of source.split(/(?<=\n)/)) {
    const startsStatement = backticks % 2 === 0 && !followsComment && /^(?:[a-z]|\/[*/])/i.test(line);
    texts.push(startsStatement ? line : (texts.pop() ?? '') + line);
    backticks += countBackticks(line);
    followsComment = /^(?:\/[*/]| \*)/.test(line);
  }
  if (backticks % 2 === 0) return texts.map(toStatement);
  // The count went astray, so only the imports at the top can be told apart.
  const firstOwn = texts.findIndex((text) => !text.startsWith('import '));
  return [...texts.slice(0, firstOwn).map(toStatement), { text: texts.slice(firstOwn).join(''), names: [] }];
}

function wordsIn({ text }: Statement): string[] {
  const code = text.replace(COMMENT_LINE, '').replace(PLAIN_STRING, '').replace(PROPERTY_KEY, '');
  return code.match(/(?<![\w$]|[^.]\.)[A-Za-z_$][\w$]*/g) ?? [];
}

function printLink(statement: Statement, { opening, specifier }: NonNullable<Statement['link']>, kept: Binding[]) {
  const texts = kept.map(({ text }) => text);
  const line = `${opening} { ${texts.join(', ')} } from '${specifier}';`;
  const wrapped = `${opening} {\n${texts.map((text) => `  ${text},\n`).join('')}} from '${specifier}';`;
  return (line.length > 120 ? wrapped : line) + (/\s*$/.exec(statement.text)?.[0] ?? '');
}

/** Cuts a module down to the wanted exports and what they use. Says what that needs of other modules. */
export function keepOnly(statements: Statement[], wanted: Wanted): { text: string; needs: [string, Wanted][] } {
  const used = new Set(wanted === 'all' ? statements.flatMap(({ names }) => names) : wanted);
  const kept = new Set<Statement>();
  for (let before = -1; before < kept.size; ) {
    before = kept.size;
    for (const statement of statements) {
      const isNeeded = statement.names.length === 0 || statement.names.some((name) => used.has(name));
      if (statement.link || kept.has(statement) || !isNeeded) continue;
      kept.add(statement);
      for (const word of wordsIn(statement)) used.add(word);
    }
  }

  const needs: [string, Wanted][] = [];
  const texts = statements.map((statement) => {
    const { link, text } = statement;
    if (!link) {
      if (!kept.has(statement)) return '';
      for (const [, specifier = ''] of text.replace(COMMENT_LINE, '').matchAll(WHOLE_MODULE))
        needs.push([specifier, 'all']);
      return text;
    }
    const bindings = link.bindings.filter(({ local }) => wanted === 'all' || used.has(local));
    if (bindings.length === 0) return text.endsWith('\n\n') ? '\n' : '';
    needs.push([link.specifier, new Set(bindings.map(({ imported }) => imported))]);
    return bindings.length === link.bindings.length ? text : printLink(statement, link, bindings);
  });
  return { text: `${texts.join('').trim()}\n`, needs };
}
