export interface RunEvent {
  event: string;
  payload: unknown;
}

/** Hands each event to the step that has waited longest for it, or keeps it for the next. */
export class Inbox {
  readonly #early: RunEvent[] = [];
  readonly #waiting = new Set<{ name: string; resolve(event: RunEvent): void }>();

  deliver(event: RunEvent): void {
    const waiter = [...this.#waiting].find(({ name }) => name === event.event);
    if (waiter) {
      this.#waiting.delete(waiter);
      waiter.resolve(event);
    } else {
      this.#early.push(event);
    }
  }

  /** Gives undefined if the timer ends first. */
  take(name: string, startTimer: () => Promise<unknown>): Promise<RunEvent | undefined> {
    const position = this.#early.findIndex(({ event }) => event === name);
    if (position >= 0) return Promise.resolve(this.#early.splice(position, 1)[0]);
    return new Promise((resolve, reject) => {
      const waiter = { name, resolve };
      this.#waiting.add(waiter);
      startTimer().then(() => {
        this.#waiting.delete(waiter);
        resolve(undefined);
      }, reject);
    });
  }
}
