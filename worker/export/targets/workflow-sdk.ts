import { Module } from '../syntax/module.ts';
import { entrancesCode, httpGuide, noteOnServedTrigger, TOKEN } from './http.ts';
import { shellBlock } from './markdown.ts';
import type { Outline, Target } from './target.ts';

/** No workflow's own file has an underscore in its name. */
const WORKFLOW_FILE = 'workflows/_start.ts';
const ORIGIN = 'http://127.0.0.1:3000';

function entries(outline: Outline): [Module, string[]][] {
  const workflow = new Module(WORKFLOW_FILE);
  const durable = `export async function main(start: string) {
  'use workflow';
  return ${workflow.use('runOnWorkflowSdk')}(project, start);
}`;
  const server = new Module('main.ts');
  server.useFile(WORKFLOW_FILE, 'main');
  const runs = `${server.use('workflowSdkRuns')}(main)`;
  const handler = `export default {\n  fetch: (request: Request) => ${server.use('serve')}(request, ${runs}, endpoints),\n};`;
  return [
    [workflow, [`const project = ${outline.projectCode(workflow)};`, durable]],
    [server, [entrancesCode(server, outline), handler]],
  ];
}

const NITRO_CONFIG = `import { defineConfig } from 'nitro';

export default defineConfig({
  modules: ['workflow/nitro'],
  routes: { '/**': './main.ts' },
});
`;

const guide = (outline: Outline) =>
  [
    '## Run it',
    'You need Node 24 or later, and no account: runs are kept in .workflow-data.',
    shellBlock('npm install', 'cp .env.example .env   # and fill it in', 'npm run build', 'npm start'),
    httpGuide(outline, ORIGIN),
    'The SDK goes on only when all the steps in flight have ended, so a fast branch waits for a slow step in another.',
    '## Deploy it',
    "It is a Nitro app, so the Workflow SDK's own guides apply. Files go to the folder .files: on a host with no lasting disk, put an object store behind runtime/storage.ts.",
  ].join('\n\n');

export const workflowSdkTarget: Target = {
  platform: 'a project for the Workflow SDK',
  directive: ["'use step';"],
  // The runtime retries by the node's own policy, so the SDK must not add attempts to it.
  afterStep: (name) => [`${name}.maxRetries = 0;`],
  allowsEval: true,
  servesHttp: true,
  scripts: { build: 'nitro build', start: 'node --env-file=.env .output/server/index.mjs' },
  devDependencies: ['nitro'],
  types: ['node'],
  settings: [
    TOKEN,
    { name: 'HOST', about: 'The address to listen on', value: '127.0.0.1' },
    { name: 'PORT', about: 'The port to listen on', value: '3000' },
    { name: 'WORKFLOW_LOCAL_BASE_URL', about: "Where the SDK's local queue reaches this server", value: ORIGIN },
  ],
  ignored: ['.files', '.nitro', '.output', '.swc', '.workflow-data'],
  entries,
  configuration: () => ({ 'nitro.config.ts': NITRO_CONFIG }),
  guide,
  noteOn: noteOnServedTrigger,
};
