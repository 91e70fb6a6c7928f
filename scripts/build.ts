import { ensureBuilt } from './build/build.ts';

await ensureBuilt();
