import { CalendarClock } from 'lucide-react';
import { Input } from '../ui/field.tsx';
import { Menu } from '../ui/menu.tsx';
import { onDemand } from '../ui/on-demand.tsx';
import { asText } from './text-inputs.tsx';
import type { ValueProps } from './types.ts';

const CronExplanation = onDemand(async () => (await import('./cron-explanation.tsx')).CronExplanation);

const PRESETS = {
  'Every 5 minutes': '*/5 * * * *',
  'Every hour': '0 * * * *',
  'Every day at 09:00': '0 9 * * *',
  'Weekdays at 09:00': '0 9 * * 1-5',
  'Mondays at 09:00': '0 9 * * 1',
  'The first of each month': '0 0 1 * *',
};

export function CronInput({ control, schema, value, siblings, onChange }: ValueProps) {
  const cron = asText(value);
  return (
    <>
      <div className="flex gap-1.5">
        <Input
          {...control}
          className="font-mono"
          spellCheck={false}
          value={cron}
          placeholder={asText(schema.examples?.[0])}
          onChange={({ target }) => onChange(target.value || undefined)}
        />
        <Menu
          label="Common schedules"
          tone="plain"
          icon={CalendarClock}
          items={Object.entries(PRESETS).map(([label, preset]) => ({ label, onSelect: () => onChange(preset) }))}
        />
      </div>
      {cron && <CronExplanation cron={cron.trim()} timeZone={asText(siblings?.timezone ?? 'UTC')} />}
    </>
  );
}
