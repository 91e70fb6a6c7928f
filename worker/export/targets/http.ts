import type { WorkflowNode } from '../../workflow/document.ts';
import { parseDuration } from '../../workflow/duration.ts';
import type { Setting } from '../project/environment.ts';
import type { Module } from '../syntax/module.ts';
import { literal } from '../syntax/text.ts';
import { shellBlock, shellWord, table } from './markdown.ts';
import type { Outline } from './target.ts';
import { noteOnOutsideTrigger, sampleInput } from './triggers.ts';

// What the targets that serve HTTP have in common.

const DEFAULT_WAIT_MS = 30_000;
/** Settings of a webhook that guard or shape its address in Runnel. */
const UNENFORCED = { schema: 'its body schema', idHeader: 'its delivery id header', cors: 'its allowed origins' };

export const TOKEN: Setting = { name: 'RUN_TOKEN', about: 'A long random text. Callers send it as a bearer token' };

const isWebhook = ({ type }: WorkflowNode) => type === 'trigger/webhook';

export function entrancesCode(module: Module, { triggers }: Outline): string {
  const webhooks = triggers.filter(isWebhook).map(({ id, config }) => {
    const waitSeconds = (parseDuration(String(config.wait)) ?? DEFAULT_WAIT_MS) / 1000;
    return [id, { open: config.auth === 'none', respond: config.respond ?? 'ack', waitSeconds }];
  });
  const endpoints = {
    triggers: triggers.map(({ id }) => id),
    webhooks: webhooks.length > 0 ? Object.fromEntries(webhooks) : undefined,
  };
  return `const endpoints: ${module.use('Endpoints')} = ${literal(endpoints)};`;
}

export function noteOnServedTrigger(trigger: WorkflowNode): string | undefined {
  if (!isWebhook(trigger)) return noteOnOutsideTrigger(trigger, `call POST /runs?trigger=${trigger.id}`);
  const { auth = 'api-key', ...config } = trigger.config;
  const unenforced = Object.entries(UNENFORCED).flatMap(([key, words]) => (config[key] === undefined ? [] : words));
  return [
    `The webhook "${trigger.id}" is at /hooks/${trigger.id}, and ${auth === 'none' ? 'is open to anyone' : 'needs RUN_TOKEN'}.`,
    auth !== 'none' && auth !== 'api-key' && `Its "${auth}" check is not included.`,
    unenforced.length > 0 && `Nothing applies ${unenforced.join(' or ')}.`,
    'A delivery that is sent twice starts two runs.',
  ]
    .filter(Boolean)
    .join(' ');
}

export function httpGuide({ triggers, event }: Outline, origin: string): string {
  const curl = (path: string, json: string) =>
    `curl -H "Authorization: Bearer $RUN_TOKEN" ${shellWord(origin + path)} -d ${shellWord(json)}`;
  const routes = [
    ['`POST /runs?wait=SECONDS&trigger=ID`', 'Starts a run. The JSON body is what the workflow sees as `trigger`'],
    ['`GET /runs/ID?wait=SECONDS`', 'Gives `{id, status, output, error}`'],
    ...(event === undefined ? [] : [['`POST /runs/ID/events/NAME`', 'Sends an event. The JSON body is its payload']]),
    ...(triggers.some(isWebhook) ? [['`/hooks/TRIGGER`', 'Starts a run from a webhook']] : []),
  ];
  return [
    'Then start a run, with the token that you put in .env:',
    shellBlock(
      curl('/runs?wait=30', sampleInput(triggers[0])),
      event !== undefined && curl(`/runs/ID/events/${encodeURIComponent(event.toWellFormed())}`, '{"approved":true}'),
    ),
    table(['Route', 'Does'], routes),
  ].join('\n\n');
}
