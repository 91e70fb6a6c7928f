import type { Viewport } from '@xyflow/react';
import { createContext, useCallback, useState } from 'react';

const MANY_NODES = 100;
const LEAST_LEGIBLE_ZOOM = 0.3;

/** Whether a large graph is seen from so far that its steps are drawn as plain cards, which is much quicker. */
export const IsFarContext = createContext(false);

export function useDistance(nodeCount: number) {
  // A large graph opens fitted to the view, so from afar.
  const [isZoomedOut, setZoomedOut] = useState(true);
  const onViewportChange = useCallback(({ zoom }: Viewport) => setZoomedOut(zoom < LEAST_LEGIBLE_ZOOM), []);
  return { isFar: isZoomedOut && nodeCount > MANY_NODES, onViewportChange };
}
