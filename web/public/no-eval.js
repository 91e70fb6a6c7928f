// zod probes for `eval` when its first schema is made, which the content security policy reports.
// This runs before any module, whatever order the bundler gives them.
globalThis.__zod_globalConfig = { jitless: true };
