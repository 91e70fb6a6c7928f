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

/** For a variable that had a value in Runnel. Going on without it could take another branch. */
export function required(value: Json, name: string): Json {
  if (value === undefined) throw new Error(`The environment variable ${name} is not set. See .env.example`);
  return value;
}
