const MOST_STEPS = 200;

export interface History<Moment> {
  past: readonly Moment[];
  future: readonly Moment[];
  /** The gesture that made the last change. More changes by it add no step. */
  gesture?: string;
}

export const NO_HISTORY: History<never> = { past: [], future: [] };

/** The history after a change away from `now`. */
export function record<Moment>(history: History<Moment>, now: Moment, gesture?: string): History<Moment> {
  if (gesture !== undefined && gesture === history.gesture) return history;
  return { past: [...history.past, now].slice(-MOST_STEPS), future: [], gesture };
}

/** The moment one step away, and the history as seen from there. */
export function travel<Moment>({ past, future }: History<Moment>, now: Moment, direction: 'back' | 'forward') {
  const moment = (direction === 'back' ? past : future).at(-1);
  if (moment === undefined) return undefined;
  const history: History<Moment> =
    direction === 'back'
      ? { past: past.slice(0, -1), future: [...future, now] }
      : { past: [...past, now], future: future.slice(0, -1) };
  return { moment, history };
}
