import { createContext, type DragEvent, type FocusEvent, use, useLayoutEffect, useRef } from 'react';
import { flushSync } from 'react-dom';
import type { Position } from '../../worker/workflow/document.ts';
import type { Picked, Picker } from '../data-view/pickable.tsx';
import { copyText } from '../ui/code-block.tsx';
import { templateOf } from './references.ts';

/** A control that can take a value from the step's input. */
export interface PickTarget {
  /** Whether a click may fill it without the user having gone to it first. */
  isWaiting: boolean;
  /** It holds a list, and leaves what was picked inside an item to the control that asks for a field. */
  holdsList?: boolean;
  /** It asks for a field of a list's items. */
  asksForField?: boolean;
  /** A pick goes in at the cursor, so it can take several in a row. */
  hasCursor?: boolean;
  accepts?(picked: Picked): boolean;
  /** `at` is the point of the window where the value was dropped. */
  take(picked: Picked, at?: Position): void;
}

const inFormOrder = (a: Element, b: Element) =>
  a.compareDocumentPosition(b) & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1;

/** Takes values from a step's input to the controls of its form. */
export class Picking implements Picker {
  readonly #targets = new Map<Element, PickTarget>();
  #visited?: Element;
  #dragged?: Picked;
  #marked?: Element;
  /** True while a control takes a pick, so that a row which is added for it can tell. */
  isGiving = false;

  register(element: Element, target: PickTarget): () => void {
    this.#targets.set(element, target);
    return () => this.#targets.delete(element);
  }

  /** For the element around the form. */
  readonly formHandlers = {
    onFocus: ({ target }: FocusEvent) => {
      this.#visited = this.#around(target) ?? this.#visited;
    },
    onDragOverCapture: (event: DragEvent) => {
      const element = this.#dragged && this.#around(event.target, this.#dragged);
      this.#mark(element);
      if (element) event.preventDefault();
    },
    onDropCapture: (event: DragEvent) => {
      const element = this.#dragged && this.#around(event.target, this.#dragged);
      if (!element || !this.#dragged) return;
      // The text editor would also write the dragged text itself.
      event.preventDefault();
      this.#give(element, this.#dragged, { x: event.clientX, y: event.clientY });
      this.drag(undefined);
    },
  };

  pick(picked: Picked): void {
    const element = this.#next(picked);
    if (element) this.#give(element, picked);
    else void copyText(templateOf(picked.path), 'Copied, as no field is waiting. Go to a field first to fill it');
  }

  drag(picked: Picked | undefined): void {
    this.#dragged = picked;
    this.#mark(undefined);
  }

  point(picked: Picked | undefined): void {
    if (!this.#dragged) this.#mark(picked && this.#next(picked));
  }

  #mark(element: Element | undefined): void {
    this.#marked?.removeAttribute('data-takes-pick');
    element?.setAttribute('data-takes-pick', '');
    this.#marked = element;
  }

  #accepts(element: Element, picked?: Picked): boolean {
    const target = this.#targets.get(element);
    return target !== undefined && (!picked || (target.accepts?.(picked) ?? true));
  }

  #around(inner: EventTarget, picked?: Picked): Element | undefined {
    let element = inner instanceof Element ? inner : null;
    while (element && !this.#accepts(element, picked)) element = element.parentElement;
    return element ?? undefined;
  }

  #waiting(picked: Picked): Element[] {
    const waiting = [...this.#targets].filter(
      ([element, target]) => target.isWaiting && this.#accepts(element, picked),
    );
    return waiting.map(([element]) => element).sort(inFormOrder);
  }

  /** The control that the user was last in, or else the first that waits. An empty row comes before a new one. */
  #next(picked: Picked): Element | undefined {
    const waiting = this.#waiting(picked);
    const chosen = this.#visited && this.#accepts(this.#visited, picked) ? this.#visited : waiting[0];
    return waiting.find((inner) => inner !== chosen && chosen?.contains(inner)) ?? chosen;
  }

  #give(element: Element, picked: Picked, at?: Position): void {
    const target = this.#targets.get(element);
    this.isGiving = true;
    // The control that asks for a field must have seen the new list before it is asked.
    flushSync(() => target?.take(picked, at));
    this.isGiving = false;
    this.#mark(undefined);
    if (!target?.hasCursor) this.#visited = undefined;
    const asking = target?.holdsList && this.#waiting(picked).find((other) => this.#targets.get(other)?.asksForField);
    if (asking) this.#give(asking, picked);
  }
}

export const PickingContext = createContext<Picking | undefined>(undefined);

/** Offers the element that gets this ref as a place for picked values. Without a target, it is none. */
export function usePickTarget(target: PickTarget | undefined) {
  const picking = use(PickingContext);
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (target && element.current) return picking?.register(element.current, target);
  });
  return element;
}
