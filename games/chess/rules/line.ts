import { excerpt } from "sky-arena/host";
import { makeEpd, makeFen, parseFen } from "./fen.ts";
import { isEnPassant, legalMoves, type Move, playMove } from "./moves.ts";
import { makeSan, makeUci, parseSan } from "./notation.ts";
import { isInCheck, lacksMaterial, NO_SQUARE, type Position } from "./position.ts";

export type RuleEnding = "checkmate" | "stalemate" | "insufficient material" | "fifty moves" | "repetition";

/** The endings that need no history. */
export function endingOf(position: Position, legal: readonly Move[] = legalMoves(position)): RuleEnding | undefined {
  if (legal.length === 0) return isInCheck(position) ? "checkmate" : "stalemate";
  if (lacksMaterial(position)) return "insufficient material";
  return position.halfmoves >= 100 ? "fifty moves" : undefined;
}

/** A line of play: a start, the moves since, and what the rules make of the position that they reach. */
export class Line {
  readonly chess960: boolean;
  readonly startFen: string;
  readonly position: Position;
  /** In UCI notation, as are `legalNames`. */
  readonly moves: string[] = [];
  legal: Move[] = [];
  legalNames: string[] = [];
  fen: string = "";
  ending: RuleEnding | undefined;
  /** The positions since the last capture or pawn move. */
  readonly #seen: Map<string, number> = new Map();

  /** The line, or what is wrong with the FEN. */
  static from(fen: string, chess960: boolean): Line | string {
    const position = parseFen(fen, chess960);
    return typeof position === "string" ? position : new Line(position, chess960);
  }

  private constructor(position: Position, chess960: boolean) {
    this.chess960 = chess960;
    this.position = position;
    this.startFen = makeFen(position);
    this.#survey();
  }

  /** The legal move with this name in UCI notation. */
  find(name: string): Move | undefined {
    return this.legal[this.legalNames.indexOf(name)];
  }

  /** The move that a person wrote, in either notation, or what is wrong with it. */
  read(text: string): Move | string {
    const [move, other] = this.legalNames.includes(text)
      ? [this.find(text)]
      : parseSan(this.position, text, this.legal);
    if (move !== undefined && other === undefined) return move;
    const named = `${this.position.fullmoves}${this.position.turn ? "..." : "."} ${excerpt(text)}`;
    return `${named} is ${move === undefined ? "not a legal move" : "ambiguous"}`;
  }

  /** Plays a legal move, and gives it in algebraic notation. */
  play(move: Move): string {
    const san = makeSan(this.position, move, this.legal);
    this.moves.push(makeUci(move, this.chess960));
    playMove(this.position, move);
    this.#survey();
    return this.ending === "checkmate" ? `${san}#` : isInCheck(this.position) ? `${san}+` : san;
  }

  #survey(): void {
    const { position, chess960 } = this;
    this.legal = legalMoves(position);
    this.legalNames = this.legal.map((move) => makeUci(move, chess960));
    // A capture that cannot be made does not tell two positions apart.
    if (position.enPassant !== NO_SQUARE && !this.legal.some(isEnPassant)) position.enPassant = NO_SQUARE;
    const epd = makeEpd(position);
    this.fen = makeFen(position, epd);
    if (position.halfmoves === 0) this.#seen.clear();
    const times = (this.#seen.get(epd) ?? 0) + 1;
    this.#seen.set(epd, times);
    this.ending = endingOf(position, this.legal) ?? (times >= 3 ? "repetition" : undefined);
  }
}
