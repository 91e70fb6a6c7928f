import { ActionError } from '../../_sdk/index.ts';

/** Whole rows of a CSV. */
export interface Cut {
  text: string;
  /** The line of the file that it starts on. */
  line: number;
}

interface Bounds {
  delimiter: string;
  /** The lines before this one are left out. */
  firstLine: number;
  rows: number;
  /** In characters, of which each row counts `overhead` more than it has. */
  size: number;
  overhead: number;
}

/** Where in a cell the last character was. A quote has a meaning only at its start, and inside quotes. */
type Place = 'start' | 'plain' | 'quoted' | 'after-quote';

function placeAfter(place: Place, character: string, endOfCell: string | undefined): Place {
  if (place === 'quoted') return character === '"' ? 'after-quote' : 'quoted';
  if (character === '"') return place === 'plain' ? 'plain' : 'quoted';
  if (character === endOfCell || character === '\n' || character === '\r') return 'start';
  return place === 'start' && (character === ' ' || character === '\t') ? 'start' : 'plain';
}

/** Cuts text between rows as it streams by. It follows only quotes and line ends, which is far quicker than parsing. */
export class Cutter {
  readonly #bounds: Bounds;
  #pending = '';
  #place: Place = 'start';
  #previous = '';
  #line = 1;
  #rowLine = 1;
  #rowLength = 0;
  #cut: { line: number; rows: number; size: number };

  constructor(bounds: Bounds) {
    this.#bounds = bounds;
    this.#cut = { line: bounds.firstLine, rows: 0, size: 0 };
  }

  /** Gives the cuts that this text completes. */
  add(text: string): Cut[] {
    const { delimiter, firstLine, rows, size, overhead } = this.#bounds;
    const endOfCell = delimiter.at(-1);
    const cuts: Cut[] = [];
    let from = 0;
    for (let index = 0; index < text.length; index++) {
      const character = text.charAt(index);
      const startsLine = this.#previous === '\n' || (this.#previous === '\r' && character !== '\n');
      this.#previous = character;
      if (startsLine) this.#line++;
      if (this.#line < firstLine) {
        from = index + 1;
        continue;
      }
      if (startsLine && this.#place === 'start' && this.#rowLength > 0) {
        this.#cut.size += this.#rowLength + overhead;
        if (++this.#cut.rows >= rows || this.#cut.size >= size) {
          cuts.push({ text: this.#pending + text.slice(from, index), line: this.#cut.line });
          [this.#pending, from] = ['', index];
          this.#cut = { line: this.#line, rows: 0, size: 0 };
        }
        this.#rowLength = 0;
      }
      if (this.#rowLength++ === 0) this.#rowLine = this.#line;
      this.#place = placeAfter(this.#place, character, endOfCell);
    }
    this.#pending += text.slice(from);
    if (this.#rowLength > size) throw this.#endlessRow();
    return cuts;
  }

  end(): Cut {
    if (this.#place === 'quoted') throw this.#endlessRow();
    return { text: this.#pending, line: this.#cut.line };
  }

  #endlessRow(): ActionError {
    const cause = this.#place === 'quoted' ? 'opens a quote that is never closed' : 'is too long';
    return new ActionError(
      `The row at line ${this.#rowLine} ${cause}. A row may have ${this.#bounds.size.toLocaleString('en')} characters`,
    );
  }
}
