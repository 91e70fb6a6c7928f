import type { Completion, CompletionContext, CompletionSection, CompletionSource } from '@codemirror/autocomplete';
import type { EditorView } from '@codemirror/view';
import { HELPERS } from '../../worker/workflow/template/globals.ts';
import type { Source } from './sources.ts';
import { suggestionsFor } from './suggestions.ts';

const PATH_AT_END = /(?:[\p{L}\p{N}_$]|\??\.|\[(?:\d+|"[^"]*"|'[^']*')\])*$/u;

interface Asking {
  /** Where what is replaced begins. */
  from: number;
  typed: string;
  isInTemplate: boolean;
}

/** What is being asked for at the cursor: after an `@` that opens a word, or anywhere a name can stand in `{{`. */
function askingAt({ state, pos, explicit }: CompletionContext): Asking | undefined {
  const before = state.sliceDoc(Math.max(0, pos - 2000), pos);
  const typed = PATH_AT_END.exec(before.slice(-200))?.[0] ?? '';
  const lead = before.slice(0, before.length - typed.length);
  const opening = lead.lastIndexOf('{{');
  const isInTemplate = opening > lead.lastIndexOf('}}');
  const from = pos - typed.length;

  const code = isInTemplate ? lead.slice(opening + 2) : '';
  const isInString = /["'`]/.test(code.replace(/(["'`])(?:\\.|(?!\1).)*\1/g, ''));
  if (isInString || /^[\d.]/.test(typed)) return undefined;
  if (/(?:^|[^\p{L}\p{N}_}.@-])@$/u.test(lead)) return { from: from - 1, typed, isInTemplate };
  const isAsked = explicit || (isInTemplate && (typed !== '' || code.trim() === ''));
  return isAsked ? { from, typed, isInTemplate } : undefined;
}

/** Writes a path, with whichever braces are missing, and leaves the cursor after the template if that is all it holds. */
function inserting(path: string, isInTemplate: boolean) {
  return (view: EditorView, _completion: Completion, from: number, to: number) => {
    const [before, after] = [view.state.sliceDoc(0, from), view.state.sliceDoc(to)];
    const isClosed = isInTemplate && /^(?:(?!\{\{).)*\}\}/s.test(after);
    const opening = isInTemplate ? (before.endsWith('{{') ? ' ' : '') : '{{ ';
    const insert = `${opening}${path}${isClosed ? '' : ' }}'}`;
    const isAlone = !isInTemplate || /\{\{\s*$/.test(before);
    const anchor = from + (isAlone ? insert.length : opening.length + path.length);
    view.dispatch({ changes: { from, to, insert }, selection: { anchor }, userEvent: 'input.complete' });
  };
}

export function referenceCompletion(loadSources: (typed: string) => Promise<Source[]>): CompletionSource {
  return async (context) => {
    const asking = askingAt(context);
    if (!asking) return null;
    const { from, typed, isInTemplate } = asking;
    const sources = await loadSources(typed);
    const sections = new Map(
      sources.map((source, rank): [Source, CompletionSection] => [
        source,
        {
          // Sections are told apart by name, and two steps may share a label.
          name: source.path.join('.'),
          rank,
          header: () => Object.assign(document.createElement('completion-section'), { textContent: source.name }),
        },
      ]),
    );
    const references = suggestionsFor(sources, typed).map(
      ({ source, written, label, detail }): Completion => ({
        label: written,
        displayLabel: label,
        detail,
        section: sections.get(source),
        apply: inserting(written, isInTemplate),
      }),
    );
    const functions = { name: 'Functions', rank: sources.length };
    const helpers = Object.entries(HELPERS)
      .filter(([name]) => isInTemplate && name.toLowerCase().startsWith(typed.toLowerCase()))
      .map(([name, call]): Completion => ({ label: call, apply: `${name}(`, section: functions }));
    return { from, options: [...references, ...helpers], filter: false };
  };
}
