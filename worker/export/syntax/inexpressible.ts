/** Why a node cannot be exported. Whoever catches it knows which node that is. */
export class Inexpressible extends Error {}
