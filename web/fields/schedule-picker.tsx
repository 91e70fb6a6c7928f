import { DAYS, EVEN_COUNTS, type Schedule } from '../graph/schedule.ts';
import { Button } from '../ui/button.tsx';
import { Field, Input, Select } from '../ui/field.tsx';
import { countOf } from '../ui/words.ts';

const PERIODS: Record<Schedule['every'], string> = {
  minutes: 'Every few minutes',
  hours: 'Every few hours',
  day: 'Every day',
  week: 'On days of the week',
  month: 'Every month',
};
const MONDAY_FIRST = [1, 2, 3, 4, 5, 6, 0];
const SHORTEST_MONTH = 28;

const upTo = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, index) => first + index);

/** A schedule of another period, which keeps the time of day. */
function withPeriod(every: Schedule['every'], old: Schedule | undefined): Schedule {
  const time = old && 'time' in old ? old.time : '09:00';
  if (every === 'minutes') return { every, count: 15 };
  if (every === 'hours') return { every, count: 1, minute: 0 };
  if (every === 'week') return { every, time, days: [1, 2, 3, 4, 5] };
  return every === 'month' ? { every, time, day: 1 } : { every, time };
}

interface ChoiceProps<Value> {
  label: string;
  hint?: string;
  value: Value;
  options: Value[];
  nameOf?(option: Value): string;
  onChange(value: Value): void;
}

function Choice<Value extends string | number>({
  value,
  options,
  nameOf = String,
  onChange,
  ...texts
}: ChoiceProps<Value>) {
  return (
    <Field {...texts}>
      {(control) => (
        <Select {...control} value={value} onChange={({ target }) => onChange(options[target.selectedIndex] ?? value)}>
          {options.map((option) => (
            <option key={option} value={option}>
              {nameOf(option)}
            </option>
          ))}
        </Select>
      )}
    </Field>
  );
}

function Weekdays({ days, onChange }: { days: number[]; onChange(days: number[]): void }) {
  function toggle(day: number) {
    const changed = days.includes(day) ? days.filter((other) => other !== day) : [...days, day].sort();
    if (changed.length > 0) onChange(changed);
  }
  return (
    <fieldset aria-label="Days" className="col-span-full grid min-w-0 grid-cols-7 gap-1">
      {MONDAY_FIRST.map((day) => (
        <Button
          key={day}
          tone={days.includes(day) ? 'primary' : 'plain'}
          className="px-0!"
          title={DAYS[day]}
          aria-pressed={days.includes(day)}
          onClick={() => toggle(day)}
        >
          {DAYS[day]?.slice(0, 3)}
        </Button>
      ))}
    </fieldset>
  );
}

interface SchedulePickerProps {
  /** Undefined while there is none, or one that only cron can say. */
  schedule: Schedule | undefined;
  isCustom: boolean;
  onChange(schedule: Schedule): void;
}

export function SchedulePicker({ schedule, isCustom, onChange }: SchedulePickerProps) {
  const periods = Object.keys(PERIODS) as Schedule['every'][];
  return (
    <div className="grid grid-cols-2 gap-x-1.5 gap-y-2.5">
      <Choice<Schedule['every'] | ''>
        label="Repeat"
        value={schedule?.every ?? ''}
        options={schedule ? periods : ['', ...periods]}
        nameOf={(every) => (every ? PERIODS[every] : isCustom ? 'As written below' : 'Choose…')}
        onChange={(every) => every && onChange(withPeriod(every, schedule))}
      />
      {schedule && 'count' in schedule && (
        <Choice
          label="Every"
          value={schedule.count}
          options={EVEN_COUNTS[schedule.every]}
          nameOf={(count) => countOf(count, schedule.every.slice(0, -1))}
          onChange={(count) => onChange({ ...schedule, count })}
        />
      )}
      {schedule?.every === 'hours' && (
        <Choice
          label="Minutes past the hour"
          value={schedule.minute}
          options={upTo(0, 59)}
          onChange={(minute) => onChange({ ...schedule, minute })}
        />
      )}
      {schedule && 'time' in schedule && (
        <Field label="At">
          {(control) => (
            <Input
              {...control}
              type="time"
              required
              value={schedule.time}
              onChange={({ target }) => target.value && onChange({ ...schedule, time: target.value })}
            />
          )}
        </Field>
      )}
      {schedule?.every === 'week' && (
        <Weekdays days={schedule.days} onChange={(days) => onChange({ ...schedule, days })} />
      )}
      {schedule?.every === 'month' && (
        <Choice<number | 'L'>
          label="Day of the month"
          hint={Number(schedule.day) > SHORTEST_MONTH ? 'Months without this day are passed over' : undefined}
          value={schedule.day}
          options={[...upTo(1, 31), 'L']}
          nameOf={(day) => (day === 'L' ? 'The last' : String(day))}
          onChange={(day) => onChange({ ...schedule, day })}
        />
      )}
    </div>
  );
}
