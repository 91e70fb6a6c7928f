import clsx from 'clsx';
import type { LucideIcon } from 'lucide-react';
import type { ComponentProps } from 'react';

const TONES = {
  primary: 'bg-accent text-on-accent hover:opacity-90',
  plain: 'border bg-surface hover:bg-subtle',
  quiet: 'text-muted hover:bg-subtle hover:text-ink',
  danger: 'border bg-surface text-bad hover:bg-subtle',
};

interface ButtonProps extends ComponentProps<'button'> {
  tone?: keyof typeof TONES;
  icon?: LucideIcon;
}

export function Button({ tone = 'plain', icon: Icon, className, children, ...rest }: ButtonProps) {
  const base =
    'inline-flex h-8 shrink-0 cursor-pointer items-center justify-center gap-1.5 rounded-md font-medium disabled:cursor-default disabled:opacity-50';
  return (
    <button type="button" className={clsx(base, children ? 'px-3' : 'w-8', TONES[tone], className)} {...rest}>
      {Icon && <Icon aria-hidden className="size-4" />}
      {children}
    </button>
  );
}

export function IconButton({ label, ...rest }: ButtonProps & { label: string; icon: LucideIcon }) {
  return <Button tone="quiet" aria-label={label} title={label} {...rest} />;
}
