import { describeError } from './step-error.ts';
import type { Json } from './values.ts';

// How a step ended is kept beside its value, since a value may itself hold a key such as `error`.
const portsByValue = new WeakMap<object, string[]>();

export function withPorts<Value extends object>(value: Value, ...ports: string[]): Value {
  portsByValue.set(value, ports);
  return value;
}

/** Whether the step that gave this value left by this port. A step that did not run took none. */
export function took(value: Json, port: string): boolean {
  return portsByValue.get(value)?.includes(port) ?? false;
}

export const failed = (value: unknown) => took(value, 'error');
export const succeeded = (value: unknown) => value !== undefined && !failed(value);

/** Turns a failure into the value `{ error: { message } }`, which `failed` recognises. */
export async function attempt(work: () => unknown): Promise<Json> {
  try {
    return await work();
  } catch (error) {
    return withPorts({ error: { message: describeError(error).message } }, 'error');
  }
}

/** The value of a Condition node. */
export function decision(test: unknown): { result: boolean } {
  const result = Boolean(test);
  return withPorts({ result }, String(result));
}

/** The value of a Switch node, from the ports of the cases that matched. */
export function cases(...matched: (string | null)[]): { ports: string[] } {
  const ports = [...new Set(matched.filter((port) => port !== null))];
  if (ports.length === 0) ports.push('default');
  return withPorts({ ports }, ...ports);
}

/** The value of a Classify node, which takes the port of each class that the model chose. */
export const classified = <Value extends { classes: string[] }>(value: Value) => withPorts(value, ...value.classes);
