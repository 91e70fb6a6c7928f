import clsx from 'clsx';
import { type ComponentProps, type ReactNode, useId } from 'react';

const CONTROL = 'control px-2.5';

export const Input = ({ className, ...rest }: ComponentProps<'input'>) => (
  <input className={clsx(CONTROL, 'h-8', className)} {...rest} />
);
export const Select = ({ className, ...rest }: ComponentProps<'select'>) => (
  <select className={clsx('control chevron h-8 cursor-pointer truncate pr-7 pl-2.5', className)} {...rest} />
);
export const Textarea = ({ className, ...rest }: ComponentProps<'textarea'>) => (
  <textarea className={clsx(CONTROL, 'field-sizing-content max-h-80 min-h-16 py-1.5', className)} {...rest} />
);

export interface ControlProps {
  id: string;
  'aria-labelledby': string;
  'aria-describedby': string;
  'aria-invalid': boolean;
}

export const controlOf = (id: string, problems: string[] = []): ControlProps => ({
  id,
  'aria-labelledby': `${id}-label`,
  'aria-describedby': `${id}-notes`,
  'aria-invalid': problems.length > 0,
});

interface FieldTexts {
  label: string;
  hint?: string;
  problems?: string[];
  isRequired?: boolean;
  /** Small controls at the end of the label's line. */
  aside?: ReactNode;
}

/** The label and the notes around the control that has `controlOf(id)`. */
export function FieldLayout(props: FieldTexts & { id: string; children: ReactNode }) {
  const { id, label, hint, problems = [], isRequired, aside, children } = props;
  return (
    <div className="grid min-w-0 grid-cols-1 content-start gap-1">
      <div className="flex min-h-6 items-center gap-1">
        <label id={`${id}-label`} htmlFor={id} className="font-medium">
          {label}
        </label>
        {isRequired && (
          <span aria-hidden title="Required" className="text-muted">
            *
          </span>
        )}
        {aside && <div className="ml-auto flex items-center gap-1">{aside}</div>}
      </div>
      {children}
      <div id={`${id}-notes`} className="grid gap-0.5 text-xs wrap-anywhere empty:hidden">
        {[...new Set(problems)].map((problem) => (
          <p key={problem} className="text-bad">
            {problem}
          </p>
        ))}
        {hint && <p className="text-muted">{hint}</p>}
      </div>
    </div>
  );
}

/** A labelled control, with its hint and its problems tied to it for screen readers. */
export function Field({ children, ...texts }: FieldTexts & { children(control: ControlProps): ReactNode }) {
  const id = useId();
  return (
    <FieldLayout id={id} {...texts}>
      {children(controlOf(id, texts.problems))}
    </FieldLayout>
  );
}
