import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

// This process only starts the runtime and passes requests on. Left alone, V8 lets its garbage grow to hundreds of MB.
setFlagsFromString('--semi-space-growth-factor=1');
setFlagsFromString('--heap-growing-percent=30');
setFlagsFromString('--expose-gc');

/** Starting a runtime leaves several copies of the Worker's code behind. */
export const collectGarbage: () => void = runInNewContext('gc');
