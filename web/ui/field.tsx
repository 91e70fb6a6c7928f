import clsx from 'clsx';
import { type ComponentProps, type ReactNode, useId } from 'react';

const CONTROL = 'w-full rounded-md border bg-surface px-2.5 placeholder:text-muted/70 aria-invalid:border-bad';

export const Input = ({ className, ...rest }: ComponentProps<'input'>) => (
  <input className={clsx(CONTROL, 'h-8', className)} {...rest} />
);
export const Select = ({ className, ...rest }: ComponentProps<'select'>) => (
  <select className={clsx(CONTROL, 'h-8', className)} {...rest} />
);
export const Textarea = ({ className, ...rest }: ComponentProps<'textarea'>) => (
  <textarea className={clsx(CONTROL, 'field-sizing-content max-h-80 min-h-16 py-1.5', className)} {...rest} />
);

export interface ControlProps {
  id: string;
  'aria-describedby': string;
  'aria-invalid': boolean;
}

interface FieldProps {
  label: string;
  hint?: string;
  problems?: string[];
  children(control: ControlProps): ReactNode;
}

/** A labelled control, with its hint and its problems tied to it for screen readers. */
export function Field({ label, hint, problems = [], children }: FieldProps) {
  const id = useId();
  return (
    <div className="grid gap-1">
      <label htmlFor={id} className="font-medium">
        {label}
      </label>
      {children({ id, 'aria-describedby': `${id}-notes`, 'aria-invalid': problems.length > 0 })}
      <div id={`${id}-notes`} className="text-xs empty:hidden">
        {hint && <p className="text-muted">{hint}</p>}
        {problems.map((problem) => (
          <p key={problem} className="text-bad">
            {problem}
          </p>
        ))}
      </div>
    </div>
  );
}
