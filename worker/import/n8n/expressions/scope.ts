import type { Stream } from '../items/stream.ts';
import type { Code, Value } from '../syntax/code.ts';

/** What an expression can reach from where it is evaluated. */
export interface ExpressionScope {
  zone(): string;
  workflowName: string;
  input: Stream;
  json: Value;
  index: Code | number;
  /** How often the node has run before. */
  runIndex: Value;
  /** The item's files, by name. */
  binary(): Value;
  /** The item of an earlier node that this one came from. */
  origin(node: string, part: 'json' | 'binary'): Value;
  /** All that an earlier node gave. `withFiles` asks that its items keep their files. */
  output(node: string, withFiles?: boolean): Stream;
  /** More names, such as `$pageCount`. A function stands for a call, such as `$fromAI(…)`. */
  names?: Record<string, Value | ((...values: Value[]) => Value)>;
  note(kind: 'attention' | 'setup', message: string): void;
}
