import { z } from 'zod';
import { readTime } from '../../../plugins/_sdk/values/time.ts';
import { describeUnmeetable, MOST_APPROVERS, namesApprovers, toAddresses } from '../approval.ts';
import { PLAIN_PORT } from '../node-type.ts';
import { signedDecisionSchema } from '../run.ts';
import { hasTemplate } from '../template/parse.ts';
import { defineBuiltin, durationField } from './define.ts';

const timeout = durationField('Timeout', 'Without one, it waits for up to a year').optional();

export const delayNode = defineBuiltin({
  type: 'flow/delay',
  label: 'Delay',
  description: 'Waits for a while, or until a time',
  keywords: ['wait', 'sleep', 'pause', 'timer', 'later'],
  input: z.object({
    for: durationField('For').optional(),
    until: z
      .union([z.string(), z.number()])
      .optional()
      .meta({
        title: 'Until',
        description: 'An ISO 8601 time, or Unix seconds; UTC unless it has an offset',
        widget: 'text',
        examples: ['2030-01-31T09:00:00Z'],
      }),
  }),
  output: z.null(),
  *check(config) {
    if ((config.for === undefined) === (config.until === undefined)) {
      yield { field: 'for', message: 'A delay needs either "for" or "until". Set one of them' };
    }
    const { until } = config;
    if (typeof until === 'string' && !hasTemplate(until) && readTime(until) === undefined)
      yield { field: 'until', message: `"${until}" is not a time. Write one such as 2030-01-31T09:00:00Z` };
  },
});

export const waitEventNode = defineBuiltin({
  type: 'flow/wait-event',
  label: 'Wait for event',
  description: 'Waits until the run is sent an event',
  keywords: ['callback', 'signal', 'resume'],
  input: z.object({
    event: z
      .string()
      .min(1)
      .max(200)
      .meta({ title: 'Event name', examples: ['paid'] }),
    timeout,
  }),
  output: z.object({ payload: z.unknown() }),
  ports: [PLAIN_PORT, 'timeout'],
});

const isAddress = (text: string) => /^[^\s@<>]+@[^\s@<>]+$/.test(text);

const approvers = z
  .preprocess(toAddresses, z.array(z.string().refine(isAddress, 'Give an email address')).max(MOST_APPROVERS))
  .meta({
    title: 'Who may approve',
    description: "Members' email addresses. Without any, it is every editor and owner",
    widget: 'list',
    examples: ['finance@example.com'],
  });

const required = z
  .int()
  .min(1)
  .max(MOST_APPROVERS)
  .meta({
    title: 'Approvals needed',
    description: 'From this many different people. One rejection rejects',
    examples: [1],
  });

export const approvalNode = defineBuiltin({
  type: 'flow/approval',
  label: 'Approval',
  description: 'Waits until a person approves or rejects',
  keywords: ['approve', 'review', 'human', 'sign off', 'confirm'],
  input: z.object({
    message: z.string().default('').meta({ title: 'Message', widget: 'multiline' }),
    timeout,
    approvers: approvers.optional(),
    required: required.optional(),
  }),
  output: z.object({
    approved: z.boolean(),
    comment: z.string().nullable(),
    decisions: z.array(signedDecisionSchema).optional(),
  }),
  ports: ['approved', 'rejected', 'timeout'],
  *check(config) {
    if (!namesApprovers(config) || hasTemplate(JSON.stringify(config.approvers))) return;
    const rule = z.object({ approvers, required }).safeParse(config).data;
    const message = rule && describeUnmeetable(rule, true);
    if (message) yield { field: 'required', severity: 'warning', message };
  },
});
