import { RUNTIME } from '../sources/gather.ts';
import { Module } from '../syntax/module.ts';
import { entrancesCode, httpGuide, noteOnServedTrigger, TOKEN } from './http.ts';
import { shellBlock } from './markdown.ts';
import type { Outline, Target } from './target.ts';

const CLASS_NAME = 'ExportedWorkflow';

function entry(outline: Outline): [Module, string[]] {
  const module = new Module('main.ts');
  const start = module.use('Start');
  module.usePackage('cloudflare:workers', 'WorkflowEntrypoint', 'type WorkflowEvent', 'type WorkflowStep');
  const workflow = `export class ${CLASS_NAME} extends WorkflowEntrypoint<unknown, ${start}> {
  override run(event: WorkflowEvent<${start}>, step: WorkflowStep) {
    return ${module.use('runOnCloudflare')}(project, event, step);
  }
}`;
  const worker = `export default {
  fetch: (request, env) => ${module.use('serve')}(request, ${module.use('cloudflareRuns')}(env.WORKFLOW), endpoints),
} satisfies ExportedHandler<{ WORKFLOW: Workflow<${start}> }>;`;
  return [
    module,
    [`const project = ${outline.projectCode(module)};`, entrancesCode(module, outline), workflow, worker],
  ];
}

function configuration({ slug }: Outline): Record<string, string> {
  const wrangler = {
    name: slug,
    main: 'main.ts',
    // The date that exports are tested on.
    compatibility_date: '2026-10-01',
    compatibility_flags: ['nodejs_compat'],
    workflows: [{ binding: 'WORKFLOW', name: slug, class_name: CLASS_NAME }],
    r2_buckets: [{ binding: 'FILES' }],
    send_metrics: false,
  };
  return { 'wrangler.jsonc': `${JSON.stringify(wrangler, null, 2)}\n` };
}

const guide = (outline: Outline) =>
  [
    '## Run it',
    'You need Node 24 or later, and no account until you deploy.',
    shellBlock('npm install', 'cp .env.example .env   # and fill it in', 'npm run dev'),
    httpGuide(outline, 'http://localhost:8787'),
    '## Deploy it',
    shellBlock('npm run deploy', 'npx wrangler secret bulk .env'),
    'Each attempt of a step is one `step.do`, whose result may be 1 MiB at most. A wait for an event lasts a second at least. Files and webhook replies go to the R2 bucket `FILES`, and stay until you delete them or give the bucket a lifecycle rule.',
  ].join('\n\n');

export const cloudflareTarget: Target = {
  platform: 'a project for Cloudflare Workflows',
  directive: [],
  afterStep: () => [],
  allowsEval: false,
  servesHttp: true,
  replaced: { [`${RUNTIME}storage.ts`]: `${RUNTIME}cloudflare/storage.ts` },
  scripts: { dev: 'wrangler dev', deploy: 'wrangler deploy' },
  devDependencies: ['@cloudflare/workers-types', 'wrangler'],
  types: ['@cloudflare/workers-types', 'node'],
  settings: [TOKEN],
  ignored: ['.wrangler'],
  entries: (outline) => [entry(outline)],
  configuration,
  guide,
  noteOn: noteOnServedTrigger,
};
