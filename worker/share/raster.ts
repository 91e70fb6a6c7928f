import { encode } from 'fast-png';

// An SVG renderer would be megabytes of WebAssembly that every cold start compiles. Filled outlines are all it takes.

export interface Point {
  x: number;
  y: number;
}
export type Outline = Point[];

/** Rows of samples in each pixel. Along a row, coverage is exact. */
const SAMPLES = 4;

/** The stretches of a horizontal line that lie inside the outlines, by the non-zero rule. */
function* spansAt(edges: [Point, Point][], y: number): Generator<[from: number, to: number]> {
  const crossings = edges
    .filter(([a, b]) => a.y <= y !== b.y <= y)
    .map(([a, b]) => ({ x: a.x + ((y - a.y) * (b.x - a.x)) / (b.y - a.y), turn: Math.sign(b.y - a.y) }))
    .sort((left, right) => left.x - right.x);
  let winding = 0;
  let previous = 0;
  for (const { x, turn } of crossings) {
    if (winding !== 0) yield [previous, x];
    winding += turn;
    previous = x;
  }
}

export class Raster {
  readonly #width: number;
  readonly #height: number;
  readonly #pixels: Uint8ClampedArray;

  constructor(width: number, height: number) {
    this.#width = width;
    this.#height = height;
    this.#pixels = new Uint8ClampedArray(width * height * 3);
  }

  /** `colour` is 0xRRGGBB. */
  fill(outlines: Outline[], colour: number): void {
    const edges = outlines.flatMap((points) =>
      points.map((point, index): [Point, Point] => [point, points[(index + 1) % points.length] ?? point]),
    );
    const heights = edges.map(([{ y }]) => y);
    const bottom = Math.min(this.#height, Math.max(...heights));
    const coverage = new Float32Array(this.#width);
    for (let row = Math.max(0, Math.floor(Math.min(...heights))); row < bottom; row++) {
      coverage.fill(0);
      for (let sample = 0; sample < SAMPLES; sample++) {
        for (const [from, to] of spansAt(edges, row + (sample + 0.5) / SAMPLES)) {
          for (let x = Math.max(0, Math.floor(from)); x < Math.min(this.#width, to); x++)
            coverage[x] = (coverage[x] ?? 0) + (Math.min(to, x + 1) - Math.max(from, x)) / SAMPLES;
        }
      }
      this.#blendRow(row, coverage, colour);
    }
  }

  toPng(): Uint8Array {
    return encode({ width: this.#width, height: this.#height, channels: 3, data: this.#pixels });
  }

  #blendRow(row: number, coverage: Float32Array, colour: number): void {
    for (let x = 0; x < this.#width; x++) {
      const share = coverage[x];
      if (!share) continue;
      for (let channel = 0; channel < 3; channel++) {
        const at = (row * this.#width + x) * 3 + channel;
        const paint = (colour >> (16 - 8 * channel)) & 255;
        this.#pixels[at] = (this.#pixels[at] ?? 0) * (1 - share) + paint * share;
      }
    }
  }
}
