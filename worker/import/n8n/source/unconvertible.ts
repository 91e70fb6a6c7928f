/** A node cannot be converted faithfully. The message says why, and the node becomes a placeholder. */
export class Unconvertible extends Error {}
