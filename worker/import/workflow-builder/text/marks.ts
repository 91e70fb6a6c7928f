import { isReference, type Piece } from './references.ts';

/** Lets a parser read text with references in it: each becomes a word that the text does not have. */
export class Marks {
  readonly #pieces: Piece[];
  readonly #word: string;

  constructor(pieces: Piece[]) {
    this.#pieces = pieces;
    const written = pieces.filter((piece) => !isReference(piece)).join('');
    let word = 'ref_';
    for (let count = 0; written.includes(word); count++) word = `ref${count}x_`;
    this.#word = word;
  }

  /** `place` may wrap a mark, and is given the author's text before it. */
  text(place = (mark: string, _before: string) => mark): string {
    let before = '';
    const parts = this.#pieces.map((piece, index) => {
      if (isReference(piece)) return place(`${this.#word}${index}_`, before);
      before += piece;
      return piece;
    });
    return parts.join('');
  }

  /** Turns a part of the marked text back into pieces. */
  restore(part: string): Piece[] {
    return part
      .split(new RegExp(`${this.#word}(\\d+)_`))
      .map((text, index) => (index % 2 === 1 ? (this.#pieces[Number(text)] ?? '') : text))
      .filter((piece) => piece !== '');
  }
}
