import { useQuery } from '@tanstack/react-query';
import { DURATION_PATTERN } from '../../worker/workflow/duration.ts';
import { isObject } from '../../worker/workflow/json.ts';
import { workflowsQuery } from '../api/queries.ts';
import { Input, Select } from '../ui/field.tsx';
import { Switch } from '../ui/switch.tsx';
import { asText } from './text-inputs.tsx';
import type { ValueProps } from './types.ts';
import { useDraft } from './use-draft.ts';

type Options = [value: unknown, label: string][];

/** A value that is not among the options stays in sight rather than being swapped for one. */
function Choice({ control, schema, value, onChange, options }: ValueProps & { options: Options }) {
  const current = value ?? schema.default ?? '';
  const isListed = current === '' || options.some(([option]) => option === current);
  return (
    <Select
      {...control}
      value={asText(current)}
      onChange={({ target }) => onChange(options.find(([option]) => asText(option) === target.value)?.[0])}
    >
      {schema.default === undefined && <option value="">Not set</option>}
      {!isListed && <option value={asText(current)}>{asText(current)}</option>}
      {options.map(([option, label]) => (
        <option key={asText(option)} value={asText(option)}>
          {label}
        </option>
      ))}
    </Select>
  );
}

export function EnumInput(props: ValueProps) {
  const { enum: values = [props.schema.const], labels } = props.schema;
  const labelOf = (value: unknown) => asText((isObject(labels) && labels[asText(value)]) || value);
  return <Choice {...props} options={values.map((value) => [value, labelOf(value)])} />;
}

export function BooleanInput({ control, schema, value, onChange }: ValueProps) {
  return <Switch {...control} checked={String(value ?? schema.default) === 'true'} onChange={onChange} />;
}

export function TimezoneInput(props: ValueProps) {
  const own = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const zones = new Set(['UTC', own, ...Intl.supportedValuesOf('timeZone')]);
  return <Choice {...props} options={[...zones].map((zone) => [zone, zone.replaceAll('_', ' ')])} />;
}

export function WorkflowInput(props: ValueProps) {
  const { data: workflows = [], error } = useQuery(workflowsQuery);
  const options: Options = workflows
    .toSorted((a, b) => a.name.localeCompare(b.name))
    .map(({ id, name, published }) => [id, published ? name : `${name} (not published)`]);
  return (
    <>
      <Choice {...props} options={options} />
      {error && <p className="text-xs text-bad">The workflows could not be listed: {error.message}</p>}
    </>
  );
}

const UNITS = { ms: 'milliseconds', s: 'seconds', m: 'minutes', h: 'hours', d: 'days' };

export function DurationInput({ control, schema, value, onChange }: ValueProps) {
  const [, usualAmount = '', usualUnit = 's'] =
    DURATION_PATTERN.exec(asText(schema.default ?? schema.examples?.[0])) ?? [];
  const [{ amount, unit }, change] = useDraft(
    value,
    onChange,
    (written) => {
      const [, amount = asText(written), unit = usualUnit] = DURATION_PATTERN.exec(asText(written)) ?? [];
      return { amount, unit };
    },
    // A whole duration, such as 5m, may be typed into the amount too.
    (draft) => (/^[\d.]+$/.test(draft.amount.trim()) ? draft.amount.trim() + draft.unit : draft.amount || undefined),
  );
  return (
    <div className="grid grid-cols-2 gap-1.5">
      <Input
        {...control}
        inputMode="decimal"
        value={amount}
        placeholder={schema.default === undefined ? undefined : usualAmount}
        onChange={({ target }) => change({ amount: target.value, unit })}
      />
      <Select
        aria-label="Unit"
        value={DURATION_PATTERN.exec(amount)?.[2] ?? unit}
        onChange={({ target }) => change({ amount: amount.replace(/[a-z\s]+$/, ''), unit: target.value })}
      >
        {Object.entries(UNITS).map(([symbol, name]) => (
          <option key={symbol} value={symbol}>
            {name}
          </option>
        ))}
      </Select>
    </div>
  );
}
