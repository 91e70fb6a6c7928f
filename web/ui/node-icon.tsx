import clsx from 'clsx';
import {
  Blocks,
  Bot,
  CalendarClock,
  ClipboardList,
  GitFork,
  Hourglass,
  ListOrdered,
  type LucideIcon,
  Mail,
  MailQuestionMark,
  Merge,
  MessageCircle,
  MousePointerClick,
  OctagonX,
  Radar,
  Radio,
  RefreshCw,
  Repeat,
  Reply,
  Split,
  UserCheck,
  Webhook,
  Workflow,
  Zap,
} from 'lucide-react';
import type { NodeType } from '../../worker/workflow/node-type.ts';

const BUILT_IN: Record<string, LucideIcon> = {
  'trigger/manual': MousePointerClick,
  'trigger/webhook': Webhook,
  'trigger/schedule': CalendarClock,
  'trigger/topic': Radio,
  'trigger/poll': Radar,
  'trigger/email': Mail,
  'trigger/form': ClipboardList,
  'trigger/chat': MessageCircle,
  'ai/agent': Bot,
  'flow/condition': GitFork,
  'flow/switch': Split,
  'flow/loop': Repeat,
  'flow/repeat': RefreshCw,
  'flow/merge': Merge,
  'flow/delay': Hourglass,
  'flow/wait-event': MailQuestionMark,
  'flow/approval': UserCheck,
  'flow/run-workflow': Workflow,
  'flow/run-sequence': ListOrdered,
  'flow/respond': Reply,
  'flow/fail': OctagonX,
};

const HUES: Record<string, number> = { trigger: 65, flow: 275, data: 180, http: 240 };

/** A family keeps its colour everywhere, and a new plugin gets one from its name. */
function hueOf(family: string): number {
  return HUES[family] ?? [...family].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 360, 7);
}

export function NodeIcon({
  type,
  size = 'normal',
}: {
  type?: Pick<NodeType, 'type' | 'icon'>;
  size?: 'small' | 'normal';
}) {
  // A plugin's trigger is `trigger/<plugin>/<slug>`, and has its plugin's colour.
  const family = type?.type.split('/').at(-2) ?? '';
  const Icon = BUILT_IN[type?.type ?? ''] ?? (family === 'trigger' ? Zap : Blocks);
  // As a mask, a plugin's SVG takes the theme's colour and can run no script.
  const mask = type?.icon && `url("data:image/svg+xml,${encodeURIComponent(type.icon)}") center / contain no-repeat`;
  const hue = hueOf(family);
  const glyph = size === 'small' ? 'size-3.5' : 'size-4.5';
  return (
    <span
      aria-hidden
      style={type && { background: `oklch(var(--tile) ${hue})`, color: `oklch(var(--on-tile) ${hue})` }}
      className={clsx(
        'grid shrink-0 place-items-center bg-subtle text-muted',
        size === 'small' ? 'size-6 rounded-md' : 'size-8 rounded-lg',
      )}
    >
      {mask ? <span className={clsx(glyph, 'bg-current')} style={{ mask }} /> : <Icon className={glyph} />}
    </span>
  );
}
