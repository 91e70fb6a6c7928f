import { acceptCompletion, autocompletion, closeCompletion, completionStatus } from '@codemirror/autocomplete';
import { insertNewline, standardKeymap } from '@codemirror/commands';
import { Compartment, EditorState, type Extension, Prec, StateEffect, Transaction } from '@codemirror/state';
import { dropCursor, EditorView, keymap, placeholder as placeholderText, tooltips } from '@codemirror/view';
import clsx from 'clsx';
import { type Ref, useEffect, useEffectEvent, useImperativeHandle, useLayoutEffect, useRef, useState } from 'react';
import { useShallow } from 'zustand/shallow';
import type { Position } from '../../worker/workflow/document.ts';
import { type EditorStore, useEditor, useEditorStore } from '../draft/store.ts';
import { labelOf } from '../graph/ids.ts';
import { chips, stepNames } from './chips.ts';
import { referenceCompletion } from './completion.ts';
import { bracketClosing, highlighting, longFormEditing } from './languages.ts';
import { scanTemplates } from './scan.ts';
import { loadSources } from './sources.ts';
import type { Labelling, TemplateContext } from './types.ts';

export interface TextEditorHandle {
  /** Writes a reference at the cursor, or at a point of the window. */
  insertReference(path: string, at?: Position): void;
}

interface TextEditorProps {
  ref?: Ref<TextEditorHandle>;
  control: Labelling;
  text: string;
  placeholder?: string;
  /** A `line` wraps but takes no Enter. `code` has line numbers and an undo of its own. */
  shape?: 'line' | 'lines' | 'code';
  language?: string;
  /** With one, templates complete and show as chips. */
  templateContext?: TemplateContext;
  onChange(text: string): void;
}

/** A list that scrolls must be able to take the focus, and CodeMirror's cannot. */
const focusableCompletions = EditorView.updateListener.of(({ view }) =>
  view.dom.querySelector('.cm-tooltip-autocomplete > ul')?.setAttribute('tabindex', '0'),
);

/** Escape leaves the field unless a list is in sight. CodeMirror would also spend it on one that is only being looked for. */
function dropUnseenCompletion(view: EditorView): boolean {
  if (completionStatus(view.state) === 'pending' && !view.dom.querySelector('.cm-tooltip-autocomplete'))
    closeCompletion(view);
  return false;
}

type SourceLoader = Parameters<typeof referenceCompletion>[0];

/** What stays the same for an editor's life. */
function behaviourOf(
  store: EditorStore,
  { shape = 'line', templateContext }: TextEditorProps,
  load: SourceLoader,
): Extension {
  const complete = templateContext && referenceCompletion(load);
  return [
    Prec.highest(keymap.of([{ key: 'Escape', run: dropUnseenCompletion }])),
    templateContext ? chips : bracketClosing,
    autocompletion({ override: complete && [complete], icons: false, interactionDelay: 0, maxRenderedOptions: 80 }),
    keymap.of([{ key: 'Tab', run: acceptCompletion }]),
    shape === 'line' ? keymap.of([{ key: 'Enter', run: () => true, shift: insertNewline }]) : [],
    shape === 'code' ? longFormEditing : [],
    keymap.of(standardKeymap),
    EditorView.lineWrapping,
    dropCursor(),
    EditorState.readOnly.of(store.getState().isReadOnly),
    tooltips({ position: 'fixed' }),
    focusableCompletions,
  ];
}

function attributesOf(control: Labelling, shape: TextEditorProps['shape']): Record<string, string> {
  const given = Object.entries(control).map(([name, value]) => [name, String(value)]);
  return { ...Object.fromEntries(given), tabindex: '0', 'aria-multiline': String(shape !== 'line') };
}

/** Replaces only what differs, which keeps the cursor near where it was. */
function show(view: EditorView, text: string): void {
  const shown = view.state.doc.toString();
  if (shown === text) return;
  let [from, tail] = [0, 0];
  const most = Math.min(shown.length, text.length);
  while (from < most && shown[from] === text[from]) from++;
  while (from + tail < most && shown.at(-1 - tail) === text.at(-1 - tail)) tail++;
  view.dispatch({
    changes: { from, to: shown.length - tail, insert: text.slice(from, text.length - tail) },
    annotations: [Transaction.addToHistory.of(false), Transaction.remote.of(true)],
  });
}

function insertReference(view: EditorView, path: string, at?: Position): void {
  const dropped = at && view.posAtCoords(at, false);
  let { from, to } = dropped === undefined ? view.state.selection.main : { from: dropped, to: dropped };
  const around = scanTemplates(view.state.doc.toString()).find((found) => found.from < from && to < found.to);
  // A reference that is open is swapped for the new one. Inside a longer expression, the path goes in bare.
  if (around?.isPlain) ({ from, to } = around);
  const isInExpression = !around?.isPlain && /\{\{(?:(?!\}\}).)*$/s.test(view.state.sliceDoc(0, from));
  const insert = isInExpression ? path : `{{ ${path} }}`;
  view.dispatch({ changes: { from, to, insert }, selection: { anchor: from + insert.length }, scrollIntoView: true });
  view.focus();
}

/** CodeMirror as a controlled input. A change of shape or language needs a new `key`. */
export function TextEditor(props: TextEditorProps) {
  const { control, text, placeholder = '', shape = 'line', language, templateContext } = props;
  const store = useEditorStore();
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(undefined);
  const [changing] = useState(() => new Compartment());
  const names = useEditor(
    useShallow(({ document, catalogue }) => new Map(document.nodes.map((node) => [node.id, labelOf(node, catalogue)]))),
  );
  const attributes = JSON.stringify(attributesOf(control, shape));
  const report = useEffectEvent((typed: string) => props.onChange(typed));
  const load = useEffectEvent((typed: string) => loadSources(store, templateContext ?? {}, typed));
  useImperativeHandle(props.ref, () => ({
    insertReference: (path, at) => view.current && insertReference(view.current, path, at),
  }));

  const create = useEffectEvent(() => {
    const listener = EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      const isTyped = docChanged && !transactions.some((change) => change.annotation(Transaction.remote));
      if (isTyped) report(state.doc.toString());
    });
    const extensions = [behaviourOf(store, props, load), changing.of([]), listener];
    return new EditorView({ parent: host.current ?? undefined, doc: text, extensions });
  });

  useLayoutEffect(() => {
    const created = create();
    view.current = created;
    // Where the grammar cannot be loaded, the text is merely plain.
    if (language)
      highlighting(language).then(
        (extension) =>
          view.current === created && created.dispatch({ effects: StateEffect.appendConfig.of(extension) }),
        () => undefined,
      );
    return () => {
      view.current = undefined;
      created.destroy();
    };
  }, [language]);

  useLayoutEffect(() => {
    const extensions = [
      stepNames.of(names),
      EditorView.contentAttributes.of(JSON.parse(attributes)),
      placeholder ? placeholderText(placeholder) : [],
    ];
    view.current?.dispatch({ effects: changing.reconfigure(extensions) });
  }, [changing, names, attributes, placeholder]);

  useLayoutEffect(() => view.current && show(view.current, text.replace(/\r\n?/g, '\n')), [text]);

  // A label focuses only native controls by itself.
  const labelId = control['aria-labelledby'];
  useEffect(() => {
    const label = labelId ? document.getElementById(labelId) : null;
    const focus = () => view.current?.focus();
    label?.addEventListener('click', focus);
    return () => label?.removeEventListener('click', focus);
  }, [labelId]);

  return (
    <div
      ref={host}
      data-shape={shape}
      className={clsx('control text-editor', (language || !templateContext) && 'font-mono text-xs')}
    />
  );
}
