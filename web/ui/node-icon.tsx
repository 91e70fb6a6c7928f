import { Blocks, CalendarClock, GitFork, type LucideIcon, MousePointerClick, Webhook, Workflow } from 'lucide-react';
import type { NodeType } from '../../worker/workflow/node-type.ts';

const BUILT_IN: Record<string, LucideIcon> = {
  'trigger/manual': MousePointerClick,
  'trigger/webhook': Webhook,
  'trigger/schedule': CalendarClock,
  'flow/condition': GitFork,
};

export function NodeIcon({ type }: { type: NodeType | undefined }) {
  const Icon = type ? (BUILT_IN[type.type] ?? Workflow) : Blocks;
  // As a mask, a plugin's SVG takes the theme's colour and can run no script.
  const mask = type?.icon && `url("data:image/svg+xml,${encodeURIComponent(type.icon)}") center / contain no-repeat`;
  return (
    <span aria-hidden className="grid size-8 shrink-0 place-items-center rounded-md bg-subtle text-accent">
      {mask ? <span className="size-4.5 bg-current" style={{ mask }} /> : <Icon className="size-4.5" />}
    </span>
  );
}
