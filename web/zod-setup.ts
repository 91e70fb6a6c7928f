// The content security policy forbids eval, which zod would try. It reads this global, so pages need not load zod.
const scope = globalThis as { __zod_globalConfig?: object };
scope.__zod_globalConfig = Object.assign(scope.__zod_globalConfig ?? {}, { jitless: true });
