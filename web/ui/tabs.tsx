import clsx from 'clsx';
import { Tabs as Primitive } from 'radix-ui';
import type { ComponentProps } from 'react';

/** `<Tabs value onValueChange><TabList aria-label><Tab value /></TabList><TabPanel value /></Tabs>` */
export const Tabs = Primitive.Root;

export const TabList = ({ className, ...rest }: ComponentProps<typeof Primitive.List>) => (
  <Primitive.List className={clsx('flex shrink-0 overflow-x-auto border-b px-2', className)} {...rest} />
);

export const Tab = ({ className, ...rest }: ComponentProps<typeof Primitive.Trigger>) => (
  <Primitive.Trigger
    className={clsx(
      'relative inline-flex h-10 cursor-pointer items-center gap-1.5 rounded-lg px-2.5 font-medium whitespace-nowrap text-muted -outline-offset-4 hover:text-ink',
      'after:absolute after:inset-x-2 after:bottom-0 after:h-0.5 after:rounded-full aria-selected:text-ink aria-selected:after:bg-accent',
      className,
    )}
    {...rest}
  />
);

export const TabPanel = ({ className, ...rest }: ComponentProps<typeof Primitive.Content>) => (
  <Primitive.Content className={clsx('min-h-0 -outline-offset-2', className)} {...rest} />
);
