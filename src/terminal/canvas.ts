import { readableOn, type Shade, styled } from "./colour.ts";
import type { Character } from "./width.ts";

interface Spot {
  /** Empty for the right half of a wide character. */
  character: string;
  text?: Shade;
  background?: Shade;
}

/** A rectangle of terminal columns. What is written outside it is dropped. */
export class Canvas {
  readonly #rows: Spot[][];

  constructor(columns: number, rows: number) {
    this.#rows = Array.from({ length: rows }, () => Array.from({ length: columns }, () => ({ character: " " })));
  }

  /** Without a `background`, the one that is there stays. */
  write(column: number, row: number, line: readonly Character[], text?: Shade, background?: Shade): void {
    const spots = this.#rows[row] ?? [];
    let at = column;
    for (const { text: character, width } of line) {
      const [first, last, before, after] = [spots[at], spots[at + width - 1], spots[at - 1], spots[at + width]];
      at += width;
      if (!first || !last) continue;
      // Half of a wide character cannot be shown.
      if (before && first.character === "") before.character = " ";
      if (after?.character === "") after.character = " ";
      const behind = background ?? first.background;
      const hidden = behind !== undefined && (text === undefined || text === behind);
      const style = { text: hidden ? readableOn(behind) : text, background: behind };
      Object.assign(last, style, { character: "" });
      Object.assign(first, style, { character });
    }
  }

  lines(color: boolean): string[] {
    return this.#rows.map((spots) => {
      let line = "";
      let run = "";
      for (const [index, spot] of spots.entries()) {
        run += spot.character;
        const next = spots[index + 1];
        if (next && (!color || (next.text === spot.text && next.background === spot.background))) continue;
        line += color ? styled(run, spot) : run;
        run = "";
      }
      return line;
    });
  }
}
