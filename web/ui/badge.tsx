import clsx from 'clsx';
import type { LucideIcon } from 'lucide-react';
import type { ComponentProps } from 'react';

const TONES = {
  neutral: 'bg-subtle text-muted',
  accent: 'bg-accent/8 text-accent',
  good: 'bg-good/10 text-good',
  bad: 'bg-bad/10 text-bad',
  warn: 'bg-warn/10 text-warn',
  busy: 'bg-busy/10 text-busy',
};

export type BadgeTone = keyof typeof TONES;

interface BadgeProps extends ComponentProps<'span'> {
  tone?: BadgeTone;
  icon?: LucideIcon;
}

export function Badge({ tone = 'neutral', icon: Icon, className, children, ...rest }: BadgeProps) {
  const base = 'inline-flex h-5 shrink-0 items-center gap-1 rounded-full px-2 text-xs font-medium whitespace-nowrap';
  return (
    <span className={clsx(base, TONES[tone], className)} {...rest}>
      {Icon && <Icon aria-hidden className="size-3" />}
      {children}
    </span>
  );
}
