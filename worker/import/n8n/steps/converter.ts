import type { Stream } from '../items/stream.ts';
import type { Parameters } from '../source/parameters.ts';
import type { NodeContext } from './context.ts';

/** Turns one kind of n8n node into steps. Each is the default export of a file under `nodes/`. */
export interface Converter {
  /** The node types without their package, such as `set` or `lc.agent`. */
  kinds: string[];
  isTrigger?: boolean;
  /** Its result depends on which items arrive together, so two connections into it cannot simply be appended. */
  seesWholeList?: boolean | ((parameters: Parameters) => boolean);
  /**
   * Draws the node's steps, and gives the stream on each of its outputs. It has to read or ignore every parameter that
   * is present, and throws `Unconvertible` for what it cannot convert faithfully.
   */
  convert(node: NodeContext): Stream | (Stream | undefined)[];
}

export const defineConverter = (converter: Converter) => converter;
