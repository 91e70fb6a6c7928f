import { PANEL_WIDTH, panelWidthPreference } from '../../draft/panel-preferences.ts';

const KEY_STEPS: Record<string, number> = { ArrowLeft: 2, ArrowRight: -2 };

const resizeTo = (percent: number) =>
  panelWidthPreference.set(Math.min(PANEL_WIDTH.most, Math.max(PANEL_WIDTH.least, percent)));

export function PanelResizer() {
  const width = panelWidthPreference.useValue();
  return (
    <hr
      tabIndex={0}
      aria-label="Width of the side panel"
      aria-orientation="vertical"
      aria-valuemin={PANEL_WIDTH.least}
      aria-valuemax={PANEL_WIDTH.most}
      aria-valuenow={Math.round(width)}
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={({ currentTarget, pointerId, clientX }) => {
        if (currentTarget.hasPointerCapture(pointerId)) resizeTo(100 * (1 - clientX / innerWidth));
      }}
      onKeyDown={({ key }) => resizeTo(width + (KEY_STEPS[key] ?? 0))}
      onDoubleClick={() => resizeTo(PANEL_WIDTH.usual)}
      className="absolute inset-y-0 -left-0.5 z-10 h-full w-1 cursor-col-resize touch-none border-0 outline-none transition-colors hover:bg-accent/50 focus-visible:bg-accent max-md:hidden"
    />
  );
}
