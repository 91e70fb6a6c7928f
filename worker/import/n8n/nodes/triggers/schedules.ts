import { valueAt } from '../../../../workflow/json.ts';
import { textOf } from '../../expressions/template.ts';
import { formatted, isoOf } from '../../expressions/times.ts';
import type { Stream } from '../../items/stream.ts';
import { Unconvertible } from '../../source/unconvertible.ts';
import type { NodeContext } from '../../steps/context.ts';
import type { Made } from '../../steps/per-item.ts';
import { drawTrigger } from '../../steps/trigger.ts';
import { type Code, js } from '../../syntax/code.ts';

/** The item that n8n's schedules give. */
export function scheduleItem(payload: Code, zone: string): Made {
  const time = { value: js`${payload}.scheduledAt ?? now()`, zone };
  const part = (format: string) => formatted(time, format);
  const day = js`${part('d')}.replace(/\\d+/, (day) => day + ({ 1: "st", 2: "nd", 3: "rd" }[day > 10 && day < 14 ? 0 : day % 10] ?? "th"))`;
  const clock = js`${part('h:mm:ss a')}.toLowerCase()`;
  const json = {
    timestamp: isoOf(time),
    'Readable date': textOf([part('LLLL '), day, part(' yyyy, '), clock]),
    'Readable time': clock,
    'Day of week': part('cccc'),
    Year: part('yyyy'),
    Month: part('LLLL'),
    'Day of month': part('dd'),
    Hour: part('HH'),
    Minute: part('mm'),
    Second: part('ss'),
    Timezone: textOf([`${zone} (UTC`, part('ZZ'), ')']),
  };
  return { json };
}

/** n8n also takes six fields, of which the first is the second. */
export function toFiveFields(expression: string): string {
  const fields = expression.trim().split(/\s+/);
  if (fields.length !== 6) return fields.join(' ');
  if (!/^\d+$/.test(fields[0] ?? ''))
    throw new Unconvertible('It fires more than once a minute, and a schedule here cannot');
  return fields.slice(1).join(' ');
}

export function drawSchedule(node: NodeContext, crons: string[]): Stream {
  const timezone = node.conversion.zone();
  return drawTrigger(node, {
    type: 'trigger/schedule',
    config: [...new Set(crons)].map((cron) => ({ cron: cron || undefined, timezone, missed: 'skip' })),
    gives: (payload) => scheduleItem(payload, timezone),
    pin: ([first]) => ({ scheduledAt: valueAt(first, ['timestamp']) }),
  });
}

/** Cron counts from the start of the hour, the day or the month, and n8n from its last run. */
export function every(node: NodeContext, count: number, unit: string, period: number): string {
  if (count > period) throw new Unconvertible(`It fires every ${count} ${unit}, which a cron expression cannot say`);
  if (period % count !== 0 && unit !== 'minutes')
    node.note(
      'attention',
      `"Every ${count} ${unit}" now counts afresh in each ${unit === 'hours' ? 'day' : unit === 'days' ? 'month' : 'year'}, so one gap is shorter`,
    );
  return count <= 1 ? '*' : `*/${count}`;
}
