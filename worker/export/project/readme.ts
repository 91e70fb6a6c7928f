import { plain, table } from '../targets/markdown.ts';
import type { Outline } from '../targets/target.ts';
import type { Project } from './project.ts';

const FOLDERS = {
  'main.ts': 'Starts a run',
  'workflows/': 'Each workflow as a function, followed by its steps. Start reading here',
  'code/': 'Code steps and the longer expressions, as they were written. They run with no sandbox',
  'connections.ts': 'Reads each connection from the environment',
  'authorize.ts':
    'Gets the refresh token of each OAuth connection that needs one. Run `node --env-file=.env authorize.ts`',
  'vars.ts': 'Reads each variable from the environment',
  'plugins/': 'The source of the actions that are used',
  'runtime/': 'Retries, loops, waits, and what ties them to the platform',
};

export function readme({ main, target, notes, events }: Project, outline: Outline, paths: string[]): string {
  const { name, description } = main.source.document;
  const rows = Object.entries(FOLDERS).filter(([prefix]) => paths.some((path) => path.startsWith(prefix)));
  const sections = [
    `# ${plain(name)}`,
    description && plain(description),
    `Exported from Runnel as ${target.platform}. It does not need Runnel to run.`,
    target.guide(outline),
    events.size > 0 &&
      'An approval waits for the event `approval:STEP`, with the payload `{"approved": true, "comment": "…"}`. It logs the full name when it starts to wait.',
    notes.size > 0 && `## Left for you to connect\n\n${[...notes].map((note) => `- ${plain(note)}`).join('\n')}`,
    '## The code',
    table(
      ['Path', 'Holds'],
      rows.map(([prefix, about]) => [`\`${prefix}\``, about]),
    ),
    '`npm run check` checks the types. The first argument of a step is its id, from which its idempotency key is made: keep it unique, and do not change it while runs are going.',
  ];
  return `${sections.filter(Boolean).join('\n\n')}\n`;
}
