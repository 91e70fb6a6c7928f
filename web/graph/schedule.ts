/** The schedules that can be set without writing cron. Days count from 0, which is Sunday. */
export type Schedule =
  | { every: 'minutes'; count: number }
  | { every: 'hours'; count: number; minute: number }
  | { every: 'day'; time: string }
  | { every: 'week'; time: string; days: number[] }
  | { every: 'month'; time: string; day: number | 'L' };

export const DAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];

/** Only counts that divide the hour or the day keep an even pace, since cron starts over with each. */
export const EVEN_COUNTS = { minutes: [1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30], hours: [1, 2, 3, 4, 6, 8, 12] };

const numberUpTo = (text: string, most: number) =>
  /^\d\d?$/.test(text) && Number(text) <= most ? Number(text) : undefined;
const twoDigits = (count: number) => String(count).padStart(2, '0');
const stepOf = (count: number) => (count === 1 ? '*' : `*/${count}`);

function daysIn(text: string): number[] | undefined {
  const ranges = text.split(',').map((part) => /^([0-7])(?:-([0-7]))?$/.exec(part));
  const days = new Set<number>();
  for (const range of ranges) {
    const [first, last] = [Number(range?.[1]), Number(range?.[2] ?? range?.[1])];
    if (!(first <= last)) return undefined;
    for (let day = first; day <= last; day++) days.add(day % 7);
  }
  return [...days].sort();
}

/** Undefined for a cron expression that says more than a `Schedule` can. */
export function readSchedule(cron: string): Schedule | undefined {
  const [minutes = '', hours = '', dayOfMonth = '', month, weekdays = '', extra] = cron.trim().split(/\s+/);
  if (month !== '*' || extra !== undefined) return undefined;
  const [minute, hour] = [numberUpTo(minutes, 59), numberUpTo(hours, 23)];
  const isEveryDay = dayOfMonth === '*' && weekdays === '*';
  if (minute === undefined) {
    const count = EVEN_COUNTS.minutes.find((even) => stepOf(even) === minutes);
    return count && hours === '*' && isEveryDay ? { every: 'minutes', count } : undefined;
  }
  if (hour === undefined) {
    const count = EVEN_COUNTS.hours.find((even) => stepOf(even) === hours);
    return count && isEveryDay ? { every: 'hours', count, minute } : undefined;
  }
  const time = `${twoDigits(hour)}:${twoDigits(minute)}`;
  if (isEveryDay) return { every: 'day', time };
  const days = dayOfMonth === '*' && daysIn(weekdays);
  if (days) return { every: 'week', time, days };
  const day = dayOfMonth === 'L' ? dayOfMonth : numberUpTo(dayOfMonth, 31);
  return day && weekdays === '*' ? { every: 'month', time, day } : undefined;
}

export function toCron(schedule: Schedule): string {
  if (schedule.every === 'minutes') return `${stepOf(schedule.count)} * * * *`;
  if (schedule.every === 'hours') return `${schedule.minute} ${stepOf(schedule.count)} * * *`;
  const [hour, minute] = schedule.time.split(':').map(Number);
  const dayOfMonth = schedule.every === 'month' ? schedule.day : '*';
  return `${minute} ${hour} ${dayOfMonth} * ${schedule.every === 'week' ? schedule.days.join(',') : '*'}`;
}

export function describeSchedule(schedule: Schedule): string {
  switch (schedule.every) {
    case 'minutes':
      return schedule.count === 1 ? 'Every minute' : `Every ${schedule.count} minutes`;
    case 'hours':
      return `${schedule.count === 1 ? 'Every hour' : `Every ${schedule.count} hours`} at :${twoDigits(schedule.minute)}`;
    case 'day':
      return `Every day at ${schedule.time}`;
    case 'week': {
      const names = schedule.days.map((day) => DAYS[day]?.slice(0, 3)).join(', ');
      return `${schedule.days.join('') === '12345' ? 'Weekdays' : names} at ${schedule.time}`;
    }
    case 'month':
      return `${schedule.day === 'L' ? 'Last day' : `Day ${schedule.day}`} of the month at ${schedule.time}`;
  }
}
