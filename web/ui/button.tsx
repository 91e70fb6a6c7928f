import clsx from 'clsx';
import type { LucideIcon } from 'lucide-react';
import type { ComponentProps } from 'react';

const TONES = {
  primary: 'bg-accent text-on-accent shadow-card hover:bg-accent/90',
  plain: 'border bg-surface shadow-card hover:bg-subtle',
  quiet: 'text-muted hover:bg-subtle hover:text-ink aria-pressed:bg-accent/10 aria-pressed:text-accent',
  danger: 'border bg-surface text-bad hover:bg-subtle',
};

const SIZES = {
  normal: { box: 'h-8 gap-1.5', labelled: 'px-3', bare: 'w-8', icon: 'size-4' },
  small: { box: 'h-6 gap-1 text-xs', labelled: 'px-2', bare: 'w-6', icon: 'size-3.5' },
};

const BASE =
  'inline-flex shrink-0 cursor-pointer items-center justify-center rounded-md font-medium whitespace-nowrap transition-colors disabled:pointer-events-none disabled:opacity-45';

export interface ButtonProps extends ComponentProps<'button'> {
  tone?: keyof typeof TONES;
  size?: keyof typeof SIZES;
  icon?: LucideIcon;
}

export function Button({ tone = 'plain', size = 'normal', icon: Icon, className, children, ...rest }: ButtonProps) {
  const { box, labelled, bare, icon } = SIZES[size];
  return (
    <button type="button" className={clsx(BASE, box, children ? labelled : bare, TONES[tone], className)} {...rest}>
      {Icon && <Icon aria-hidden className={clsx(icon, 'shrink-0')} />}
      {children}
    </button>
  );
}

export function IconButton({ label, ...rest }: ButtonProps & { label: string; icon: LucideIcon }) {
  return <Button tone="quiet" aria-label={label} title={label} {...rest} />;
}
