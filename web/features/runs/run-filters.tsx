import { useQuery } from '@tanstack/react-query';
import { RUN_STATUSES } from '../../../worker/workflow/run.ts';
import { workflowsQuery } from '../../api/queries.ts';
import { Input, Select } from '../../ui/field.tsx';
import { capitalized } from '../../ui/words.ts';
import { PERIODS, type RunFilter } from './run-filter.ts';
import { RunSearch } from './run-search.tsx';

interface ChoiceProps<Value> {
  label: string;
  /** The label of choosing none. */
  any: string;
  options: [value: Value, label: string][];
  value: Value | undefined;
  onChange(value: Value | undefined): void;
}

export function Choice<Value extends string>({ label, any, options, value, onChange }: ChoiceProps<Value>) {
  return (
    <Select
      aria-label={label}
      value={value ?? ''}
      onChange={({ target }) => onChange((target.value as Value) || undefined)}
    >
      <option value="">{any}</option>
      {options.map(([option, text]) => (
        <option key={option} value={option}>
          {text}
        </option>
      ))}
    </Select>
  );
}

export const StatusChoice = (props: Pick<ChoiceProps<(typeof RUN_STATUSES)[number]>, 'value' | 'onChange'>) => (
  <Choice label="Status" any="Any status" options={RUN_STATUSES.map((is) => [is, capitalized(is)])} {...props} />
);

export function WorkflowChoice(props: Pick<ChoiceProps<string>, 'value' | 'onChange'>) {
  const { data: workflows = [] } = useQuery(workflowsQuery);
  const byName = workflows.toSorted((a, b) => a.name.localeCompare(b.name));
  return <Choice label="Workflow" any="All workflows" options={byName.map(({ id, name }) => [id, name])} {...props} />;
}

export function RunFilters({ filter, onChange }: { filter: RunFilter; onChange(filter: RunFilter): void }) {
  const change = (changes: RunFilter) => onChange({ ...filter, ...changes });
  return (
    <div className="grid grid-cols-2 gap-2 max-sm:*:nth-2:col-span-2 sm:grid-cols-[repeat(auto-fill,minmax(11rem,1fr))]">
      <RunSearch className="col-span-2" value={filter.q} onChange={(q) => change({ q })} />
      <WorkflowChoice value={filter.workflow} onChange={(workflow) => change({ workflow })} />
      <StatusChoice value={filter.status} onChange={(status) => change({ status })} />
      <Choice
        label="Started"
        any="Any time"
        options={Object.entries(PERIODS).map(([period, { label }]) => [period as keyof typeof PERIODS, label])}
        value={filter.within}
        onChange={(within) => change({ within, from: undefined, to: undefined })}
      />
      {filter.within === 'between' &&
        (['from', 'to'] as const).map((end) => (
          <Input
            key={end}
            type="datetime-local"
            aria-label={capitalized(end)}
            defaultValue={filter[end]}
            onChange={({ target }) => change({ [end]: target.value || undefined })}
          />
        ))}
    </div>
  );
}
