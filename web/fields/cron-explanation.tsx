import { Cron } from 'croner';
import cronstrue from 'cronstrue';

const TIMES_SHOWN = 5;

function explain(cron: string, timeZone: string) {
  try {
    const format = new Intl.DateTimeFormat(undefined, {
      timeZone,
      weekday: 'short',
      year: 'numeric',
      month: 'short',
      day: 'numeric',
      hour: '2-digit',
      minute: '2-digit',
      hourCycle: 'h23',
      timeZoneName: 'short',
    });
    const times = new Cron(cron, { timezone: timeZone, mode: '5-part' }).nextRuns(TIMES_SHOWN);
    if (times.length === 0) return undefined;
    return {
      meaning: cronstrue.toString(cron, { use24HourTimeFormat: true, logicalAndDayFields: false }),
      times: times.map((time) => ({ iso: time.toISOString(), text: format.format(time) })),
    };
  } catch {
    // Validation says what is wrong with it.
    return undefined;
  }
}

export function CronExplanation({ cron, timeZone }: { cron: string; timeZone: string }) {
  const explanation = explain(cron, timeZone);
  if (!explanation) return null;
  return (
    <div className="my-0.5 grid gap-1 rounded-lg bg-subtle p-2.5">
      <p className="font-medium">{explanation.meaning}</p>
      <ol aria-label="Next times" className="grid gap-0.5 text-xs text-muted tabular-nums">
        {explanation.times.map(({ iso, text }) => (
          <li key={iso}>
            <time dateTime={iso}>{text}</time>
          </li>
        ))}
      </ol>
    </div>
  );
}
