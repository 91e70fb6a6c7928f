import clsx from 'clsx';
import { CircleCheck, CircleX } from 'lucide-react';
import type { ConnectionTypeInfo, TestResult } from '../../worker/shapes/connections.ts';
import { ApiError } from '../api/client.ts';
import { NodeIcon } from '../ui/node-icon.tsx';

export const TypeIcon = ({ type }: { type: ConnectionTypeInfo | undefined }) => (
  <NodeIcon type={type && { type: type.plugin, icon: type.icon }} />
);

export function Outcome({ ok, message }: TestResult) {
  const Icon = ok ? CircleCheck : CircleX;
  return (
    <p role={ok ? 'status' : 'alert'} className={clsx('flex gap-1.5 wrap-anywhere', ok ? 'text-good' : 'text-bad')}>
      <Icon aria-hidden className="mt-0.5 size-4 shrink-0" />
      {message}
    </p>
  );
}

/** What the server found wrong with one field of a form. */
export function problemsWith(error: Error | null, name: string): string[] {
  const issues = error instanceof ApiError ? error.issues : [];
  return issues
    .filter(({ field }) => field?.split(/[.[]/)[0] === name)
    .map(({ message }) => message.replace(/^"[^"]+": /, '').replace(/^"[^"]+"/, 'This'));
}
