import { Module } from '../syntax/module.ts';
import { call, literal } from '../syntax/text.ts';
import { shellBlock, shellWord } from './markdown.ts';
import type { Outline, Target } from './target.ts';
import { noteOnOutsideTrigger, sampleInput } from './triggers.ts';

function guide({ triggers, event, hasSettings }: Outline): string {
  const input = shellWord(sampleInput(triggers[0]));
  const events = event !== undefined && [
    'Steps that wait take events from stdin, one to a line, so give the input as an argument:',
    shellBlock(`echo ${shellWord(JSON.stringify({ event, payload: { approved: true } }))} | npm start -s -- ${input}`),
  ];
  return [
    '## Run it',
    'You need Node 24 or later.',
    shellBlock(
      'npm install',
      hasSettings && 'cp .env.example .env   # and fill it in',
      `npm start -s -- ${input}   # or: npm start -s < input.json`,
    ),
    'The input is what the workflow sees as `trigger`. The result is printed as JSON, and all else goes to stderr. The exit code is 1 when the run fails, and 2 when the input is not valid.',
    `${triggers.length > 1 ? '`--trigger ID` picks the trigger to start at. ' : ''}\`--run-id ID\` makes a run send the same idempotency keys as an earlier one.`,
    ...(events || []),
    'Nothing is stored between steps: a run ends with its process.',
  ].join('\n\n');
}

export const nodeTarget: Target = {
  platform: 'a plain Node script',
  directive: [],
  afterStep: () => [],
  allowsEval: true,
  servesHttp: false,
  scripts: { start: 'node --env-file-if-exists=.env main.ts' },
  devDependencies: [],
  types: ['node'],
  settings: [],
  ignored: ['.files'],
  entries({ projectCode, triggers }) {
    const module = new Module('main.ts');
    const run = call(module.use('runFromCommandLine'), projectCode(module), literal(triggers.map(({ id }) => id)));
    return [[module, [`await ${run};`]]];
  },
  guide,
  noteOn: (trigger) => noteOnOutsideTrigger(trigger, 'run the script'),
};
