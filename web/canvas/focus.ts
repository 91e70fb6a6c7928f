/** A new node takes a few frames to be drawn, and a closing dialog to let go of the focus. */
const MOST_FRAMES = 30;

/** Puts the keyboard's focus on a step or a note, unless the user has gone on to something else by the time it can be. */
export function focusOnCanvas(key: string, framesLeft = MOST_FRAMES): void {
  const node = document.querySelector<HTMLElement>(`.react-flow__node[data-id="${CSS.escape(key)}"]`);
  const hasMovedOn = framesLeft < MOST_FRAMES && document.activeElement?.closest('[data-edits-document], [role=menu]');
  if (hasMovedOn || framesLeft === 0) return;
  node?.focus({ preventScroll: true });
  if (document.activeElement !== node) requestAnimationFrame(() => focusOnCanvas(key, framesLeft - 1));
}
