// Imported for its effect: the tests start Node hundreds of times, and each would compile the same modules again.
import { join } from 'node:path';
import { paths } from './paths.ts';

process.env.NODE_COMPILE_CACHE ??= join(paths.root, 'node_modules/.cache/node-compile');
