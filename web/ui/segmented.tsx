interface SegmentedProps<Value extends string> {
  label: string;
  /** Each value's label. */
  options: Record<Value, string>;
  value: Value;
  onChange(value: NoInfer<Value>): void;
}

/** A choice among a few short options, all in view. */
export function Segmented<Value extends string>({ label, options, value, onChange }: SegmentedProps<Value>) {
  return (
    <fieldset aria-label={label} className="inline-flex w-fit shrink-0 rounded-md bg-subtle p-0.5">
      {(Object.keys(options) as Value[]).map((option) => (
        <button
          key={option}
          type="button"
          aria-pressed={option === value}
          onClick={() => option === value || onChange(option)}
          className="h-5 cursor-pointer rounded px-2 text-xs font-medium text-muted hover:text-ink aria-pressed:bg-surface aria-pressed:text-ink aria-pressed:shadow-card"
        >
          {options[option]}
        </button>
      ))}
    </fieldset>
  );
}
