import { viteConfig } from './scripts/build/vite-config.ts';

export default viteConfig();
