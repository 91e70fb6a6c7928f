import { readSchedule, toCron } from '../graph/schedule.ts';
import { Input } from '../ui/field.tsx';
import { onDemand } from '../ui/on-demand.tsx';
import { FieldFrame, type FieldProps, useControl } from './field-frame.tsx';
import { SchedulePicker } from './schedule-picker.tsx';
import { asText } from './text-inputs.tsx';

const CronExplanation = onDemand(async () => (await import('./cron-explanation.tsx')).CronExplanation);

/** Pickers for a schedule, over the cron expression that they write. Either can be changed, and the other follows. */
export function CronField(field: FieldProps) {
  const { schema, value, siblings, onChange } = field;
  const { control, problems } = useControl(field);
  const cron = asText(value);
  return (
    <>
      <SchedulePicker
        schedule={readSchedule(cron)}
        isCustom={cron !== ''}
        onChange={(schedule) => onChange(toCron(schedule))}
      />
      <FieldFrame {...{ field, control, problems }}>
        <Input
          {...control}
          className="font-mono"
          spellCheck={false}
          value={cron}
          placeholder={asText(schema.examples?.[0])}
          onChange={({ target }) => onChange(target.value || undefined)}
        />
      </FieldFrame>
      {cron && <CronExplanation cron={cron.trim()} timeZone={asText(siblings?.timezone ?? 'UTC')} />}
    </>
  );
}
