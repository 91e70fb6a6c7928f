/** Puts the keyboard's focus on a step or a note, once it has been drawn. */
export function focusOnCanvas(key: string): void {
  const find = () => document.querySelector<HTMLElement>(`.react-flow__node[data-id="${CSS.escape(key)}"]`);
  const focus = () => find()?.focus({ preventScroll: true });
  if (find()) focus();
  // By then the user may have gone on to a field, which keeps the focus.
  else requestAnimationFrame(() => document.activeElement?.closest('[data-edits-document]') || focus());
}
