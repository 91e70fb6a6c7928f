import type { Awaitable, Settings } from './host.ts';

export interface CodecContext {
  settings: Settings;
  runId: string;
  /** AES-256-GCM, as connections use it. `keyring` lists keys, newest first and separated by commas. */
  cipher: {
    encrypt(keyring: string, text: string, owner: string): string;
    decrypt(keyring: string, encrypted: string, owner: string): string;
  };
}

/** Changes the JSON of a run's values on its way to storage, and back. */
export interface Codec {
  /** Whether new values go through `encode`. What it once encoded always goes through `decode`. */
  isOn(settings: Settings): boolean;
  encode(text: string, context: CodecContext): Awaitable<string>;
  decode(encoded: string, context: CodecContext): Awaitable<string>;
}
