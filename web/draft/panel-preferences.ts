import { useSyncExternalStore } from 'react';
import { preference } from '../ui/preferences.ts';

/** In percent of the window's width. */
export const PANEL_WIDTH = { least: 20, usual: 30, most: 50 };

export const panelWidthPreference = preference('panel-width', PANEL_WIDTH.usual);
export const panelOpenPreference = preference('panel-open', true);

/** Below Tailwind's `md`, where the side panel is a drawer. */
export const phoneWidth = matchMedia('(width < 48rem)');
export const isPhone = () => phoneWidth.matches;

export const dataPanePreference = preference('data-pane', true);

/** From this width on there is room for a step's data between the canvas and the side panel. */
const wideEnough = matchMedia('(width >= 70rem)');

/** The width in pixels of the pane with a step's data. At zero, the data goes under the step's form. */
export const dataPaneWidth = () =>
  wideEnough.matches && dataPanePreference.get() ? Math.round(Math.min(innerWidth * 0.26, 560)) : 0;

function onResize(listener: () => void): () => void {
  addEventListener('resize', listener);
  return () => removeEventListener('resize', listener);
}

export function useDataPaneWidth(): number {
  dataPanePreference.useValue();
  return useSyncExternalStore(onResize, dataPaneWidth);
}
