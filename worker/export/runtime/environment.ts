import type { Json } from './values.ts';

/** An empty value counts as unset, as that is what a copy of .env.example holds. */
export function textFromEnv(name: string): Json {
  return process.env[name] || undefined;
}

export function jsonFromEnv(name: string): Json {
  const text = textFromEnv(name);
  try {
    return text === undefined ? undefined : JSON.parse(text);
  } catch {
    throw new Error(`The environment variable ${name} must hold JSON`);
  }
}
