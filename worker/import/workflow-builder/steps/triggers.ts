import { parseIfJson } from '../../file/entries.ts';
import { descend, type Output } from '../source/outputs.ts';
import { sampleOf, toJsonSchema } from '../source/schema-fields.ts';
import type { Converter, Step } from './step.ts';

/** The run's input was spread over two fields of the trigger's own. */
function triggerOutput(input: string, time = 'Date.now()'): Output {
  return {
    list: input,
    at(keys) {
      const [first, ...rest] = keys;
      if (first === undefined) return `({ triggered: true, timestamp: ${time}, ...${input} })`;
      if (first === 'triggered' && rest.length === 0) return `(${input}?.triggered ?? true)`;
      if (first === 'timestamp' && rest.length === 0) return `(${input}?.timestamp ?? ${time})`;
      // Autocomplete offered "input" for the whole of it.
      return first === 'input' ? descend(`(${input}?.input ?? ${input})`, rest) : descend(input, keys);
    },
  };
}

export const manual: Converter = {
  convert: () => ({ type: 'trigger/manual', config: {} }),
  output: () => triggerOutput('trigger'),
};

export const schedule: Converter = {
  convert(step) {
    const timezone = step.text('scheduleTimezone')?.trim() ?? 'America/New_York';
    step.note('attention', `Once published, this schedule fires by itself, in the time zone ${timezone}`);
    return { type: 'trigger/schedule', config: { cron: step.text('scheduleCron')?.trim(), timezone } };
  },
  output: () => triggerOutput('trigger', 'new Date(trigger?.scheduledAt ?? Date.now()).getTime()'),
};

function sampleBody(step: Step): unknown {
  const [mock, fields] = [step.text('webhookMockRequest'), step.text('webhookSchema')];
  if (fields) step.note('converted', 'The payload schema was never enforced, so it is not set as the body schema');
  const body = mock === undefined ? undefined : parseIfJson(mock);
  if (mock && body === undefined) step.note('attention', `The mock request is not JSON, and was left out: ${mock}`);
  return body ?? (fields && sampleOf(toJsonSchema(fields)));
}

export const webhook: Converter = {
  convert(step) {
    step.ignore('webhookPath', 'webhookMethod');
    step.note('attention', 'The webhook has a new address, and takes a Runnel API key. Tell its senders');
    step.note('converted', "The payload's fields are now under trigger.body");
    const body = sampleBody(step);
    const pinned = body === undefined ? undefined : { method: 'POST', headers: {}, query: {}, body };
    return { type: 'trigger/webhook', config: { auth: 'api-key' }, pinned };
  },
  // A calling workflow's input comes as it is, with no request around it.
  output: ({ conversion }) =>
    triggerOutput(
      conversion.isCalled ? '(trigger?.method && trigger.headers ? trigger.body : trigger)' : 'trigger.body',
    ),
};
