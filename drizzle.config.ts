import { defineConfig } from 'drizzle-kit';

export default defineConfig({
  dialect: 'sqlite',
  schema: './worker/store/schema',
  out: './migrations',
  casing: 'snake_case',
});
