import { type EditorState, Facet, type Range, StateEffect, StateField } from '@codemirror/state';
import { type Command, Decoration, type DecorationSet, EditorView, keymap, WidgetType } from '@codemirror/view';
import { formatPath } from '../../worker/workflow/json.ts';
import { type Reference, scanTemplates } from './scan.ts';

/** The name on screen of each step, by id. */
export const stepNames = Facet.define<ReadonlyMap<string, string>, ReadonlyMap<string, string>>({
  combine: ([names]) => names ?? new Map(),
});

const ROOT_NAMES = {
  item: 'Item',
  index: 'Index',
  trigger: 'Trigger',
  loop: 'Loop',
  vars: 'Variables',
  run: 'Run',
  tool: 'Tool',
  steps: 'Steps',
};

interface ChipText {
  source: string;
  rest: string;
  isBroken: boolean;
  written: string;
}

class Chip extends WidgetType {
  readonly text: ChipText;

  constructor(text: ChipText) {
    super();
    this.text = text;
  }

  override eq = ({ text }: Chip) => JSON.stringify(text) === JSON.stringify(this.text);

  toDOM(view: EditorView): HTMLElement {
    const { source, rest, isBroken, written } = this.text;
    const chip = document.createElement('span');
    chip.className = isBroken ? 'cm-chip cm-chip-broken' : 'cm-chip';
    chip.title = isBroken ? `${written}: there is no such step` : written;
    chip.append(Object.assign(document.createElement('b'), { textContent: source }), rest && ` ${rest}`);
    // A click opens the chip, with the cursor at the end of its path.
    chip.onmousedown = (event) => {
      event.preventDefault();
      const inside = written.replace(/\s*\}\}$/, '').length;
      view.focus();
      view.dispatch({ selection: { anchor: view.posAtDOM(chip) + inside } });
    };
    return chip;
  }
}

function chipFor({ path: { root, keys } }: Reference, state: EditorState, from: number, to: number) {
  const names = keys.flatMap(({ key }) => (typeof key === 'string' ? [key] : []));
  if (names.length < keys.length || state.doc.lineAt(from).to < to) return [];
  const id = root === 'steps' ? names.shift() : undefined;
  const name = id === undefined ? ROOT_NAMES[root] : state.facet(stepNames).get(id);
  const text = {
    source: name ?? id ?? '',
    rest: formatPath(names),
    isBroken: !name,
    written: state.sliceDoc(from, to),
  };
  return [Decoration.replace({ widget: new Chip(text) }).range(from, to)];
}

const TEMPLATE = Decoration.mark({ class: 'cm-template' });

function decorate(state: EditorState, isFocused: boolean): DecorationSet {
  const { anchor, head } = state.selection.main;
  const templates = scanTemplates(state.doc.toString(), (id) => state.facet(stepNames).get(id));
  const ranges = templates.flatMap(({ from, to, isPlain, references }): Range<Decoration>[] => {
    const isOpen = isFocused && [anchor, head].some((end) => end > from && end < to);
    const marked = TEMPLATE.range(from, to);
    if (isOpen) return [marked];
    const whole = isPlain && references[0] ? chipFor(references[0], state, from, to) : [];
    if (whole.length > 0) return whole;
    return [marked, ...references.flatMap((reference) => chipFor(reference, state, reference.from, reference.to))];
  });
  return Decoration.set(ranges, true);
}

const focusChanged = StateEffect.define<boolean>();

const chipsField = StateField.define<{ isFocused: boolean; decorations: DecorationSet }>({
  create: (state) => ({ isFocused: false, decorations: decorate(state, false) }),
  update(before, { effects, state, docChanged, selection, reconfigured }) {
    const isFocused = effects.findLast((effect) => effect.is(focusChanged))?.value ?? before.isFocused;
    const isSame = !docChanged && !selection && !reconfigured && isFocused === before.isFocused;
    return isSame ? before : { isFocused, decorations: decorate(state, isFocused) };
  },
  provide: (field) => EditorView.decorations.from(field, ({ decorations }) => decorations),
});

/** Removes the whole chip beside the cursor, where a plain key press would break its braces. */
const removeChip =
  (side: 'from' | 'to'): Command =>
  (view) => {
    const { empty, head } = view.state.selection.main;
    const chip = scanTemplates(view.state.doc.toString()).find((found) => found.isPlain && found[side] === head);
    if (!empty || !chip) return false;
    view.dispatch({ changes: { from: chip.from, to: chip.to }, userEvent: 'delete' });
    return true;
  };

/** Shows references as chips with their steps' current names, and as written while the cursor is inside. */
export const chips = [
  chipsField,
  EditorView.focusChangeEffect.of((_state, isFocused) => focusChanged.of(isFocused)),
  keymap.of([
    { key: 'Backspace', run: removeChip('to') },
    { key: 'Delete', run: removeChip('from') },
  ]),
];
