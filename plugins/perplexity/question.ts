import { ActionError, maybe, z } from '../_sdk/index.ts';

export interface Question {
  /** A preset of the Agent API, a Sonar model, or `vendor/model`. */
  model: string;
  system?: string;
  prompt: string;
  maxTokens?: number;
  /** Searches these sites alone. */
  domains?: string[];
}

export const source = z.object({ url: z.string(), title: maybe(z.string()), date: maybe(z.string()) });

export interface Answer {
  text: string;
  sources: z.output<typeof source>[];
  model: string | null;
}

export const cutShort = () =>
  new ActionError('Perplexity stopped before the end of its answer. Ask for less, or raise "maxTokens" in an Ask step');

/** Each preset of the Agent API, and the Sonar model that it takes the place of. */
export const SONAR_MODELS: ReadonlyMap<string, string> = new Map([
  ['fast', 'sonar'],
  ['low', 'sonar-pro'],
  ['medium', 'sonar-reasoning-pro'],
  ['high', 'sonar-deep-research'],
]);
