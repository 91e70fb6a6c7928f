import { appendFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { paths } from '../environment/paths.ts';
import { UserError } from '../environment/user-error.ts';
import { DEFAULT_DATA } from '../serve/defaults.ts';
import { isCheckout, type Manifest, readManifest } from './folder.ts';

const SCRIPTS = {
  start: 'runnel start',
  dev: 'runnel dev',
  test: 'runnel test',
  check: 'tsc',
  deploy: 'runnel deploy',
};
const IGNORED = ['node_modules', DEFAULT_DATA, '.wrangler'];

const TSCONFIG = {
  compilerOptions: {
    target: 'es2024',
    lib: ['esnext'],
    types: ['node'],
    module: 'preserve',
    moduleResolution: 'bundler',
    allowImportingTsExtensions: true,
    verbatimModuleSyntax: true,
    erasableSyntaxOnly: true,
    noEmit: true,
    strict: true,
    skipLibCheck: true,
  },
  include: ['plugins'],
};

const README = `# Workflows on Runnel

| Command | Does |
|---|---|
| \`npm start\` | Serves Runnel with the plugins in \`plugins/\` |
| \`npm run dev\` | Does the same, and reloads a plugin when it changes |
| \`npx runnel create-plugin NAME\` | Adds a plugin with a test |
| \`npm test\`, \`npm run check\` | Run the plugins' tests, and check their types |
| \`npm run deploy\` | Deploys to Cloudflare |

The manual is in \`node_modules/runnel/docs\`.
`;

const asFile = (value: unknown) => `${JSON.stringify(value, null, 2)}\n`;

/** Where this copy of Runnel came from, so that the new project gets the same one, be it a tarball or a git address. */
function ownOrigin(): string {
  if (basename(dirname(paths.root)) !== 'node_modules') return `file:${paths.root}`;
  const installer = resolve(paths.root, '../..');
  const { dependencies, devDependencies } = readManifest(installer);
  const origin = dependencies?.runnel ?? devDependencies?.runnel ?? `^${readManifest(paths.root).version}`;
  return origin.startsWith('file:') ? `file:${resolve(installer, origin.slice('file:'.length))}` : origin;
}

function completeManifest(folder: string): Manifest {
  const given = readManifest(folder);
  const own = readManifest(paths.root).devDependencies ?? {};
  const has = (name: string) => Boolean(given.dependencies?.[name] ?? given.devDependencies?.[name]);
  const tools = ['@types/node', 'typescript'].filter((name) => !has(name)).map((name) => [name, own[name]]);
  // What `npm init` writes is not the user's choice.
  const scripts = Object.entries(given.scripts ?? {}).filter(([, command]) => !command.includes('no test specified'));
  return {
    name:
      basename(folder)
        .toLowerCase()
        .replace(/[^a-z0-9]+/g, '-')
        .replace(/^-|-$/g, '') || 'workflows',
    ...(given.name ? {} : { private: true }),
    ...given,
    scripts: { ...SCRIPTS, ...Object.fromEntries(scripts) },
    dependencies: has('runnel') ? given.dependencies : { ...given.dependencies, runnel: ownOrigin() },
    devDependencies: { ...given.devDependencies, ...Object.fromEntries(tools) },
  };
}

function ignoreInGit(folder: string): void {
  const file = join(folder, '.gitignore');
  const text = existsSync(file) ? readFileSync(file, 'utf8') : '';
  const missing = IGNORED.filter((name) => !text.split(/\r?\n/).includes(name));
  if (missing.length > 0) appendFileSync(file, `${text && !text.endsWith('\n') ? '\n' : ''}${missing.join('\n')}\n`);
}

/** Makes a project, or adds to a folder what it lacks of one. It replaces nothing. */
export function initProject(given: string): void {
  const folder = resolve(given);
  mkdirSync(join(folder, 'plugins'), { recursive: true });
  if (isCheckout(folder)) throw new UserError("This is Runnel's own checkout. Name another folder");
  writeFileSync(join(folder, 'package.json'), asFile(completeManifest(folder)));
  // Only the plugins become modules, so that the folder's other code runs as it did.
  const files = {
    'plugins/package.json': asFile({ type: 'module' }),
    'tsconfig.json': asFile(TSCONFIG),
    'README.md': README,
  };
  for (const [name, text] of Object.entries(files))
    if (!existsSync(join(folder, name))) writeFileSync(join(folder, name), text);
  ignoreInGit(folder);

  const steps = [
    ...(folder === process.cwd() ? [] : [`cd ${given}`]),
    'npm install',
    'npx runnel create-plugin',
    'npm run dev',
  ];
  console.log(`Made a Runnel project in ${folder}. Next:\n${steps.map((step) => `  ${step}`).join('\n')}`);
}
