import type { Delivery, DeliveryOutcome } from '../../../worker/workflow/delivery.ts';
import { Badge, type BadgeTone } from '../../ui/badge.tsx';

const LOOKS: Record<DeliveryOutcome, [label: string, tone: BadgeTone]> = {
  accepted: ['Accepted', 'good'],
  duplicate: ['Duplicate', 'neutral'],
  captured: ['Captured', 'accent'],
  handshake: ['Handshake', 'neutral'],
  refused: ['Refused', 'bad'],
  skipped: ['Skipped', 'warn'],
};

export function Outcome({ delivery: { outcome, status } }: { delivery: Delivery }) {
  const [label, tone] = LOOKS[outcome];
  return <Badge tone={tone}>{status ? `${label} ${status}` : label}</Badge>;
}
