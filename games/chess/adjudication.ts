import { centipawns, type Report } from "./move.ts";
import type { Options } from "./options.ts";
import { opponent, type Position } from "./rules/position.ts";

export type Adjudication = "resignation" | "level scores" | "move limit";

/** Ends a game early by what the bots report. It counts as fastchess does. */
export class Adjudicator {
  readonly #options: Options;
  #plies: number = 0;
  /**
   * Current streaks, up to the last move: each side's losing scores, plies with a large score, and plies with a small
   * one.
   */
  readonly #losing: [number, number] = [0, 0];
  #decided: number = 0;
  #level: number = 0;

  constructor(options: Options) {
    this.#options = options;
  }

  /** Takes each move's report, with the position after it. It is the mover who resigns. */
  judge(report: Report, position: Position): Adjudication | undefined {
    // With no score, NaN fails every comparison and so ends every streak.
    const score = centipawns(report) ?? Number.NaN;
    if (this.#resigns(score, position)) return "resignation";
    if (this.#isLevel(score, position)) return "level scores";
    return ++this.#plies >= 2 * (this.#options.maxmoves ?? Infinity) ? "move limit" : undefined;
  }

  #resigns(score: number, { turn }: Position): boolean {
    const { resign } = this.#options;
    if (!resign) return false;
    const mover = opponent(turn);
    this.#losing[mover] = score <= -resign.score ? this.#losing[mover] + 1 : 0;
    this.#decided = Math.abs(score) >= resign.score ? this.#decided + 1 : 0;
    if (!resign.twosided) return this.#losing[mover] >= resign.movecount;
    return this.#decided >= 2 * resign.movecount && score < 0;
  }

  #isLevel(score: number, { halfmoves, fullmoves }: Position): boolean {
    const { draw } = this.#options;
    if (!draw) return false;
    if (halfmoves === 0) this.#level = 0;
    this.#level = Math.abs(score) <= draw.score ? this.#level + 1 : 0;
    return this.#level >= 2 * draw.movecount && fullmoves - 1 >= draw.movenumber;
  }
}
