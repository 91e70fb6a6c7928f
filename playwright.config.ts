import { defineConfig } from '@playwright/test';
import { findBrowser } from './scripts/environment/browser.ts';
import './scripts/environment/compile-cache.ts';

export default defineConfig({
  testDir: 'web/e2e',
  workers: 2,
  forbidOnly: true,
  reporter: 'list',
  timeout: 120_000,
  expect: { timeout: 20_000, toPass: { timeout: 40_000 } },
  use: {
    viewport: { width: 1360, height: 860 },
    permissions: ['clipboard-read', 'clipboard-write'],
    screenshot: 'only-on-failure',
    actionTimeout: 40_000,
    contextOptions: { reducedMotion: 'reduce' },
    // A page lives for seconds, which is too short for the optimising compilers to pay for themselves.
    launchOptions: {
      executablePath: findBrowser(),
      args: ['--disable-gpu', '--js-flags=--max-lazy --no-turbofan --no-maglev'],
    },
  },
});
