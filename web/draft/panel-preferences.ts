import { preference } from '../ui/preferences.ts';

/** In percent of the window's width. */
export const PANEL_WIDTH = { least: 20, usual: 30, most: 50 };

export const panelWidthPreference = preference('panel-width', PANEL_WIDTH.usual);
export const panelOpenPreference = preference('panel-open', true);

/** Below Tailwind's `md`, where the side panel is a drawer. */
export const phoneWidth = matchMedia('(width < 48rem)');
export const isPhone = () => phoneWidth.matches;
