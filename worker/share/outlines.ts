import cyrillic from '@fontsource/inter/files/inter-cyrillic-600-normal.woff?inline';
import greek from '@fontsource/inter/files/inter-greek-600-normal.woff?inline';
import latin from '@fontsource/inter/files/inter-latin-600-normal.woff?inline';
import latinExtended from '@fontsource/inter/files/inter-latin-ext-600-normal.woff?inline';
import { type PathCommand, parse } from 'opentype.js/dist/opentype.mjs';
import type { Outline, Point } from './raster.ts';

const CURVE_STEPS = 12;
const steps = Array.from({ length: CURVE_STEPS + 1 }, (_, index) => index / CURVE_STEPS);

/** Points along the Bézier curve with these control points. */
export function curve(...controls: Point[]): Point[] {
  return steps.flatMap((share) => {
    let points = controls;
    while (points.length > 1) {
      points = points.slice(1).map((next, index) => {
        const { x, y } = points[index] ?? next;
        return { x: x + (next.x - x) * share, y: y + (next.y - y) * share };
      });
    }
    return points;
  });
}

export function roundedBox(x: number, y: number, width: number, height: number, radius: number): Outline {
  const [left, right, top, bottom] = [x + radius, x + width - radius, y + radius, y + height - radius];
  const centres = [
    { x: right, y: bottom },
    { x: left, y: bottom },
    { x: left, y: top },
    { x: right, y: top },
  ];
  return centres.flatMap((centre, quarter) =>
    steps.map((share) => {
      const angle = ((quarter + share) * Math.PI) / 2;
      return { x: centre.x + radius * Math.cos(angle), y: centre.y + radius * Math.sin(angle) };
    }),
  );
}

/** The outline of a line through the points. */
export function stroke(points: Point[], width: number): Outline {
  const side = (offset: number) =>
    points.map((point, index) => {
      const [before, after] = [points[index - 1] ?? point, points[index + 1] ?? point];
      const angle = Math.atan2(after.y - before.y, after.x - before.x);
      return { x: point.x - offset * Math.sin(angle), y: point.y + offset * Math.cos(angle) };
    });
  return [...side(width / 2), ...side(-width / 2).reverse()];
}

const fonts = [latin, latinExtended, cyrillic, greek].map((dataUrl) =>
  parse(new Uint8Array(Buffer.from(dataUrl.slice(dataUrl.indexOf(',') + 1), 'base64')).buffer),
);

const fontFor = (character: string) => fonts.find((font) => font.charToGlyphIndex(character) > 0);

/** Whether the fonts have every letter. Symbols that they lack, such as emoji, are just left out. */
export const canWrite = (text: string) => (text.match(/\p{L}/gu) ?? []).every(fontFor);

function toOutlines(commands: PathCommand[]): Outline[] {
  const outlines: Outline[] = [];
  for (const command of commands) {
    const outline = outlines.at(-1) ?? [];
    const last = outline.at(-1);
    if (command.type === 'M') outlines.push([command]);
    else if (command.type === 'L') outline.push(command);
    else if (command.type === 'Q' && last) outline.push(...curve(last, { x: command.x1, y: command.y1 }, command));
  }
  return outlines;
}

function glyphsOf(text: string, size: number) {
  return [...text].flatMap((character) => {
    const font = fontFor(character);
    if (!font) return [];
    const glyph = font.charToGlyph(character);
    return { glyph, width: ((glyph.advanceWidth ?? 0) * size) / font.unitsPerEm };
  });
}

/** One line from the left end of its baseline, cut short with an ellipsis. Gives the outlines of each letter. */
export function lettering(text: string, { x, y }: Point, size: number, maxWidth: number): Outline[][] {
  const glyphs = glyphsOf(text.normalize().replace(/\s+/g, ' ').trim(), size);
  const totalWidth = () => glyphs.reduce((sum, { width }) => sum + width, 0);
  if (totalWidth() > maxWidth) {
    while (totalWidth() > maxWidth - size) glyphs.pop();
    glyphs.push(...glyphsOf('…', size));
  }
  let left = x;
  return glyphs.map(({ glyph, width }) => {
    left += width;
    return toOutlines(glyph.getPath(left - width, y, size).commands);
  });
}
