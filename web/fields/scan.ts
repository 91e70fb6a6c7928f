import { formatPath } from '../../worker/workflow/json.ts';
import type { Path } from '../../worker/workflow/template/expression.ts';
import { type LabelOf, parseTemplate, TemplateError } from '../../worker/workflow/template/parse.ts';

/** A plain path into the run's data, and where it stands in the text. */
export interface Reference {
  path: Path;
  from: number;
  to: number;
}

export interface ScannedTemplate {
  /** Braces included. */
  from: number;
  to: number;
  /** In the form `{{@id:Label.field}}`, whose one reference spans the whole template. */
  isLabelled: boolean;
  /** It is one reference and nothing more. */
  isPlain: boolean;
  references: Reference[];
}

/** An expression may hold `}}` itself, so several endings are tried. */
const MOST_ENDINGS = 30;

function readTemplate(text: string, from: number, labelOf?: LabelOf): ScannedTemplate | undefined {
  let ending = from;
  for (let tries = 0; tries < MOST_ENDINGS; tries++) {
    ending = text.indexOf('}}', ending + 1);
    if (ending < 0) break;
    try {
      const [placeholder] = parseTemplate(text.slice(from, ending + 2), labelOf).placeholders;
      if (!placeholder) break;
      const { reads, path: whole } = placeholder.expression;
      const to = from + placeholder.end;
      const isLabelled = text[from + 2] === '@';
      const start = from + 2 + text.slice(from + 2, to).search(/\S/);
      const references = reads.map((path) =>
        isLabelled ? { path, from, to } : { path, from: start + path.start, to: start + path.end },
      );
      return { from, to, isLabelled, isPlain: whole !== undefined, references };
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
    }
  }
  return undefined;
}

/** The templates in a text that parse. One that is half typed is passed over, where the engine's parser would stop. */
export function scanTemplates(text: string, labelOf?: LabelOf): ScannedTemplate[] {
  const templates: ScannedTemplate[] = [];
  for (let from = text.indexOf('{{'); from >= 0; ) {
    const template = readTemplate(text, from, labelOf);
    if (template) templates.push(template);
    from = text.indexOf('{{', template?.to ?? from + 2);
  }
  return templates;
}

/** The step that a path names, in `steps.<id>` or `run.links.<id>`, and the keys that lead up to its id. */
export function stepNamedBy({ root, keys }: Path): { id: string; prefix: string[] } | undefined {
  const [first, second] = keys.map(({ key }) => (typeof key === 'string' ? key : undefined));
  if (root === 'steps' && first !== undefined) return { id: first, prefix: ['steps'] };
  if (root === 'run' && first === 'links' && second !== undefined) return { id: second, prefix: ['run', 'links'] };
  return undefined;
}

/** One written key: `.name`, `?.name`, `["name"]` or `?.['name']`. */
const KEY = /\s*(\?\.)?\s*(?:\.?\s*[\p{ID_Continue}$]+|\[\s*(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[^\]]*?)\s*\])/uy;

function renameIn(text: string, { path, from }: Reference, prefix: string[], id: string) {
  let key: RegExpExecArray | null = null;
  KEY.lastIndex = from + path.root.length;
  for (const _ of prefix) key = KEY.exec(text);
  if (!key) return [];
  const written = formatPath(['_', id]).slice(1);
  const insert = key[1] ? `?.${written.replace(/^\./, '')}` : written;
  return [{ from: key.index, to: key.index + key[0].length, insert }];
}

/** The text with each reference to a step in `newIds` pointed at its new id. Nothing else in it changes. */
export function renameSteps(text: string, newIds: ReadonlyMap<string, string>): string {
  const changes = scanTemplates(text).flatMap(({ isLabelled, references }) =>
    references.flatMap((reference) => {
      const step = stepNamedBy(reference.path);
      const id = step && newIds.get(step.id);
      if (!step || id === undefined || id === step.id) return [];
      if (!isLabelled) return renameIn(text, reference, step.prefix, id);
      const from = reference.from + '{{@'.length;
      return [{ from, to: from + step.id.length, insert: id }];
    }),
  );
  return changes
    .sort((a, b) => b.from - a.from)
    .reduce((changed, { from, to, insert }) => changed.slice(0, from) + insert + changed.slice(to), text);
}

/** A reference's root and its keys, as far as they are written out. */
export function pathOf({ root, keys }: Path): string[] {
  const firstComputed = keys.findIndex(({ key }) => typeof key !== 'string');
  return [root, ...keys.slice(0, firstComputed < 0 ? undefined : firstComputed).map(({ key }) => String(key))];
}

export const startsWithPath = (path: readonly (string | number)[], start: readonly (string | number)[]) =>
  start.length <= path.length && start.every((key, index) => String(key) === String(path[index]));

/** The text with `name` in place of `start`, in each reference that begins with it. */
export function replacePathStart(text: string, start: readonly string[], name: string): string {
  const references = scanTemplates(text)
    .flatMap(({ isLabelled, references }) => (isLabelled ? [] : references))
    .filter(({ path }) => startsWithPath(pathOf(path), start));
  return references
    .sort((a, b) => b.from - a.from)
    .reduce((changed, { path, from }) => {
      KEY.lastIndex = from + path.root.length;
      for (const _ of start.slice(1)) KEY.exec(text);
      return changed.slice(0, from) + name + changed.slice(KEY.lastIndex);
    }, text);
}
