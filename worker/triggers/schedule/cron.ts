import { Cron } from 'croner';
import { messageOf } from '../../../plugins/_sdk/index.ts';
import type { Issue } from '../../workflow/issues.ts';

export interface Schedule {
  cron: string;
  timezone: string;
}

const parse = ({ cron, timezone }: Schedule) => new Cron(cron.trim(), { timezone, mode: '5-part' });

/** The first scheduled instant after `after`. */
export function nextInstant(schedule: Schedule, after: number): number {
  const next = parse(schedule).nextRun(new Date(after));
  if (!next) throw new Error('no date matches it');
  return next.getTime();
}

/** The last scheduled instant at or before `time`, or 0 when there is none. */
export function latestInstant(schedule: Schedule, time: number): number {
  return (
    parse(schedule)
      .previousRuns(1, new Date(time + 1000))[0]
      ?.getTime() ?? 0
  );
}

export function checkSchedule(schedule: Schedule): Omit<Issue, 'node'> | undefined {
  try {
    new Intl.DateTimeFormat('en', { timeZone: schedule.timezone });
  } catch {
    return {
      field: 'timezone',
      message: `"${schedule.timezone}" is not a time zone. Use an IANA name such as Europe/London`,
    };
  }
  const fields = schedule.cron.trim().split(/\s+/);
  if (fields.length !== 5 && !schedule.cron.trim().startsWith('@')) {
    return {
      field: 'cron',
      message: `A cron expression has 5 fields, and this has ${fields.length}. Write minute, hour, day of month, month, day of week`,
    };
  }
  try {
    nextInstant(schedule, Date.now());
    return undefined;
  } catch (error) {
    return {
      field: 'cron',
      message: `"${schedule.cron}" is not a cron expression that ever fires: ${messageOf(error)}`,
    };
  }
}
