import { Panel, useReactFlow } from '@xyflow/react';
import { Maximize, ZoomIn, ZoomOut } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../ui/button.tsx';
import { FIT } from './flow-setup.ts';

export const GLIDE = { duration: matchMedia('(prefers-reduced-motion: reduce)').matches ? 0 : 180 };

export function ViewControls({ onFit, children }: { onFit?(): void; children?: ReactNode }) {
  const flow = useReactFlow();
  return (
    <Panel position="bottom-left" className="m-3 flex flex-col rounded-lg border bg-surface p-0.5 shadow-card">
      <IconButton label="Zoom in" icon={ZoomIn} className="max-md:hidden" onClick={() => flow.zoomIn(GLIDE)} />
      <IconButton label="Zoom out" icon={ZoomOut} className="max-md:hidden" onClick={() => flow.zoomOut(GLIDE)} />
      <IconButton label="Fit to view" icon={Maximize} onClick={onFit ?? (() => flow.fitView({ ...FIT, ...GLIDE }))} />
      {children}
    </Panel>
  );
}
