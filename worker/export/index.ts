import { strToU8, zipSync } from 'fflate';
import { EXPORT_TARGETS, type ExportedProject, type ExportTarget } from '../workflow/code-export.ts';
import { Refusal } from '../workflow/refusal.ts';
import { writeWorkflow } from './flow/workflow-file.ts';
import { printSettings } from './project/environment.ts';
import { packageJson, tsconfigJson } from './project/manifest.ts';
import { Project, type WorkflowFile } from './project/project.ts';
import { readme } from './project/readme.ts';
import type { ExportRequest } from './request.ts';
import { gatherSources } from './sources/gather.ts';
import type { Module } from './syntax/module.ts';
import { objectOf } from './syntax/text.ts';
import { cloudflareTarget } from './targets/cloudflare.ts';
import { nodeTarget } from './targets/node.ts';
import type { Outline, Target } from './targets/target.ts';
import { workflowSdkTarget } from './targets/workflow-sdk.ts';

const TARGETS: Record<ExportTarget, Target> = {
  node: nodeTarget,
  cloudflare: cloudflareTarget,
  'workflow-sdk': workflowSdkTarget,
};
const MOST_ISSUES = 200;

function outlineOf(project: Project, triggerIds: string[], onFailure: WorkflowFile | undefined): Outline {
  const { main, events, environment } = project;
  function projectCode(module: Module): string {
    const members: [string, string][] = [];
    for (const [key, file] of Object.entries({ workflow: main, onFailure })) {
      if (file) module.useFile(file.path, file.name);
      if (file) members.push([key, file.name]);
    }
    return objectOf(events.size > 0 ? [...members, ['listens', 'true']] : members);
  }
  return {
    slug: main.slug,
    triggers: triggerIds.flatMap((id) => main.source.document.nodes.find((node) => node.id === id) ?? []),
    event: events.size > 0 ? ([...events].find(Boolean) ?? 'NAME') : undefined,
    hasSettings: environment.settings.length > 0,
    projectCode,
  };
}

function noteSettings({ workflows, main, notes }: Project): void {
  for (const file of workflows) {
    const { name, settings } = file.source.document;
    if (Object.keys(settings?.limits ?? {}).length > 0)
      notes.add(`Nothing applies the limits that "${name}" sets on its runs. Limit them where they are started.`);
    if (settings?.onFailure && file !== main)
      notes.add(`When "${name}" fails, its caller is told, and its own failure workflow does not run.`);
  }
}

/** Throws a refusal that names each node which the target cannot express. */
export function exportProject(request: ExportRequest): ExportedProject {
  const target = TARGETS[request.target];
  const project = new Project(request, target);
  const { main, environment } = project;

  const { triggers, nodes } = writeWorkflow(project, main);
  const handler = main.source.document.settings?.onFailure;
  const onFailure = handler
    ? project.trying(main, { field: 'settings.onFailure' }, () => project.called(handler))
    : undefined;
  // Writing a workflow adds those that it calls to the list.
  for (const file of project.workflows) if (file !== main) writeWorkflow(project, file);
  if (project.issues.size > 0) {
    const issues = [...project.issues.values()].slice(0, MOST_ISSUES);
    throw new Refusal('invalid', `The workflow cannot be exported for ${EXPORT_TARGETS[request.target]}`, issues);
  }

  const outline = outlineOf(project, triggers, onFailure);
  for (const note of outline.triggers.flatMap((trigger) => target.noteOn(trigger) ?? [])) project.notes.add(note);
  noteSettings(project);
  for (const [module, sections] of [...target.entries(outline), ...environment.modules()])
    project.add(module, sections);

  const shipped = gatherSources(project.sources, target.replaced);
  const code = new Map([...project.files, ...[...shipped.files].sort()]);
  const files = Object.entries({
    'README.md': readme(project, outline, [...code.keys()]),
    '.env.example': printSettings([...target.settings, ...environment.settings]),
    '.gitignore': `${['.env', 'node_modules', ...target.ignored].join('\n')}\n`,
    'package.json': packageJson(main.slug, target, shipped.packages),
    'tsconfig.json': tsconfigJson(target),
    ...target.configuration?.(outline),
    ...Object.fromEntries(code),
  }).map(([path, text]) => ({ path, text }));
  return { name: main.slug, main: main.path, files, nodes, notes: [...project.notes] };
}

/** Everything is in one folder, so that unzipping it scatters nothing. */
export function toZip({ name, files }: ExportedProject): Uint8Array {
  return zipSync(Object.fromEntries(files.map(({ path, text }) => [`${name}/${path}`, strToU8(text)])));
}
