import type { Edit } from './edits.ts';

/** One line of the assistant's stream, which ends with `done` or `error`. */
export type AssistantEvent =
  | { type: 'edit'; edit: Edit }
  | { type: 'text'; text: string }
  | { type: 'repair'; problems: string[] }
  | { type: 'done'; problems: string[] }
  | { type: 'error'; message: string };
