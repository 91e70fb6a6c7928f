import { cloudflareTest, readD1Migrations } from '@cloudflare/vitest-pool-workers';
import { defineConfig } from 'vitest/config';
import { sandboxAlias } from './scripts/build/sandbox-wasm.ts';
import { paths } from './scripts/environment/paths.ts';
import './scripts/environment/no-telemetry.ts';
import './scripts/environment/compile-cache.ts';

const bindings = {
  RUNNEL_ADMIN_KEY: 'test-admin-key',
  RUNNEL_AUTH_SECRET: 'a-secret-for-tests-that-is-long-enough-0123456789',
  RUNNEL_ENCRYPTION_KEY: 'a-key-for-tests',
  RUNNEL_SETUP_TOKEN: 'test-setup-token',
  MIGRATIONS: await readD1Migrations(paths.migrations),
};

// Generous on purpose: these only end a test that hangs, and must never decide one on a slow machine.
const timeouts = { testTimeout: 120_000, hookTimeout: 120_000, expect: { poll: { timeout: 60_000, interval: 25 } } };

export default defineConfig({
  test: {
    // One more than the cores of a small machine, since many tests wait for a server that they have started.
    maxWorkers: 3,
    projects: [
      {
        resolve: { alias: sandboxAlias },
        plugins: [cloudflareTest({ wrangler: { configPath: paths.wranglerConfig }, miniflare: { bindings } })],
        test: {
          ...timeouts,
          name: 'worker',
          include: ['{worker,plugins}/**/*.test.ts'],
          exclude: ['**/*.{node,postgres,isolated}.test.ts'],
          setupFiles: ['worker/testing/setup.ts'],
          // Loading the Worker takes seconds, so files share it and its storage. Each test makes its own workflows.
          isolate: false,
          restoreMocks: true,
        },
      },
      {
        // A project of its own, so that PostgreSQL starts only for the tests that need it.
        resolve: { alias: sandboxAlias },
        plugins: [
          cloudflareTest(({ inject }) => ({
            wrangler: { configPath: paths.wranglerConfig },
            miniflare: { bindings, hyperdrives: { HYPERDRIVE: inject<string>('postgresUrl') } },
          })),
        ],
        test: {
          ...timeouts,
          name: 'postgres',
          include: ['{worker,plugins}/**/*.postgres.test.ts'],
          globalSetup: 'scripts/testing/postgres.ts',
          setupFiles: ['worker/testing/setup.ts'],
          isolate: false,
          restoreMocks: true,
        },
      },
      {
        // Each of these files starts with empty storage of its own, not even migrated.
        resolve: { alias: sandboxAlias },
        plugins: [
          cloudflareTest({
            wrangler: { configPath: paths.wranglerConfig },
            miniflare: { bindings, d1Databases: ['NEW_DB'] },
          }),
        ],
        test: { ...timeouts, name: 'isolated', include: ['worker/**/*.isolated.test.ts'] },
      },
      { test: { ...timeouts, name: 'node', include: ['{scripts,web}/**/*.test.ts', '**/*.node.test.ts'] } },
    ],
  },
});
