import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { findBrowser } from './environment/browser.ts';

const canUseApt = process.getuid?.() === 0 && existsSync('/usr/bin/apt-get');
const withApt = (name: string) => `apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq ${name}`;
const installers = [
  ...(canUseApt ? ['chromium-headless-shell', 'chromium'].map(withApt) : []),
  'playwright install chromium',
];

for (const installer of installers) {
  if (findBrowser()) break;
  console.log(`Installing a browser: ${installer}`);
  spawnSync(installer, { shell: true, stdio: ['ignore', 'ignore', 'inherit'] });
}

if (!findBrowser()) {
  console.error('No browser could be installed. Install Chromium or Chrome, or set CHROME_PATH');
  process.exit(1);
}
