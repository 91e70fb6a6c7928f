import clsx from 'clsx';
import type { ComponentProps } from 'react';

interface SwitchProps extends Omit<ComponentProps<'button'>, 'onChange'> {
  checked: boolean;
  onChange(checked: boolean): void;
  /** Its name for screen readers, where no `Field` labels it. */
  label?: string;
}

export function Switch({ checked, onChange, label, className, ...rest }: SwitchProps) {
  return (
    <button
      type="button"
      role="switch"
      aria-checked={checked}
      aria-label={label}
      onClick={() => onChange(!checked)}
      className={clsx(
        'inline-flex h-5 w-9 shrink-0 cursor-pointer items-center rounded-full p-0.5 transition-colors disabled:cursor-default disabled:opacity-45',
        checked ? 'bg-accent' : 'bg-line-strong',
        className,
      )}
      {...rest}
    >
      <span className={clsx('size-4 rounded-full bg-surface shadow-card transition', checked && 'translate-x-4')} />
    </button>
  );
}
