import { closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { history, historyKeymap, indentLess, indentMore, toggleComment } from '@codemirror/commands';
import { bracketMatching, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { keymap, lineNumbers } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';

const GRAMMARS: Record<string, () => Promise<Extension>> = {
  javascript: async () => (await import('@codemirror/lang-javascript')).javascript(),
  json: async () => (await import('@codemirror/lang-json')).json(),
  sql: () => import('@codemirror/lang-sql').then(({ sql, PostgreSQL }) => sql({ dialect: PostgreSQL })),
};

/** Highlighting for a language. Each grammar loads when a field first needs it. */
export async function highlighting(language: string): Promise<Extension> {
  const grammar = await GRAMMARS[language]?.();
  return grammar ? [grammar, syntaxHighlighting(classHighlighter), bracketMatching(), indentOnInput()] : [];
}

/** For writing at length. It undoes word by word, and leaves Tab for moving on, so that it is no keyboard trap. */
export const longFormEditing: Extension = [
  lineNumbers(),
  history(),
  keymap.of([
    ...historyKeymap,
    { key: 'Mod-]', run: indentMore },
    { key: 'Mod-[', run: indentLess },
    { key: 'Mod-/', run: toggleComment },
  ]),
];

export const bracketClosing: Extension = [closeBrackets(), keymap.of(closeBracketsKeymap)];
