import { useStore } from 'zustand';
import { createStore } from 'zustand/vanilla';

/** A choice that this browser remembers. Where storage is refused, it lasts as long as the page. */
export function preference<Value>(name: string, initial: Value) {
  const key = `runnel:${name}`;

  function read(): Value {
    try {
      const stored = JSON.parse(localStorage.getItem(key) ?? 'null');
      return stored !== null && typeof stored === typeof initial ? stored : initial;
    } catch {
      return initial;
    }
  }

  const store = createStore(() => ({ value: read() }));
  return {
    get: () => store.getState().value,
    useValue: () => useStore(store, (state) => state.value),
    set(value: Value) {
      store.setState({ value });
      try {
        localStorage.setItem(key, JSON.stringify(value));
      } catch {}
    },
  };
}
