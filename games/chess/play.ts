import {
  type Context,
  type GameState,
  InvalidOptions,
  type MoveNote,
  type Step,
  type ViewContext,
} from "sky-arena/game";
import { excerpt } from "sky-arena/host";
import { Adjudicator } from "./adjudication.ts";
import { describeEnding, type Ending } from "./ending.ts";
import { centipawns, makeReport, nameOf, type Report, reportOf, type SentMove } from "./move.ts";
import type { Options } from "./options.ts";
import { chess960Fen, START_FEN } from "./rules/fen.ts";
import { Line } from "./rules/line.ts";
import type { Move } from "./rules/moves.ts";
import { opponent, type Side, WHITE } from "./rules/position.ts";

/** Moves are in UCI notation. */
export interface View {
  fen: string;
  legal_moves: string[];
  start_fen: string;
  /** All moves since `start_fen`, including the opening. */
  moves: string[];
  ending: Ending | null;
}

export interface Spectacle {
  fen: string;
  /** Only before the first turn. */
  start_fen?: string;
  last?: string | undefined;
  ending?: Ending | undefined;
}

interface Table {
  line: Line;
  adjudicator: Adjudicator;
  opening: MoveNote[];
  ending?: Ending | undefined;
}

export type State = GameState<Table, null, never>;

/** A mate, or any score beyond this, is plotted as this many pawns. */
const MOST_PAWNS: number = 10;

function playWithNote(line: Line, move: Move, detail: string, report: Report = {}): MoveNote {
  const { turn: seat, fullmoves: number } = line.position;
  const note: MoveNote = { seat, number, text: line.play(move), detail };
  const score = centipawns(report);
  if (score === undefined) return note;
  note.evaluation = Math.max(-MOST_PAWNS, Math.min(MOST_PAWNS, (seat === WHITE ? score : 0 - score) / 100));
  return note;
}

function openingMoves({ moves = [] }: Options): string[] {
  return (typeof moves === "string" ? moves : moves.join(" ")).split(/\s+|(?<!\S)\d+\.+/).filter(Boolean);
}

/** The game as it stands when the bots take over. */
export function openingOf(options: Options, fen: string): { line: Line; notes: MoveNote[] } {
  const line = Line.from(fen, options.chess960);
  if (typeof line === "string") throw new InvalidOptions(`fen: ${line}`);
  const notes: MoveNote[] = [];
  for (const text of openingMoves(options)) {
    if (line.ending) break;
    const move = line.read(text);
    if (typeof move === "string") throw new InvalidOptions(`moves: ${move}`);
    notes.push(playWithNote(line, move, "book"));
  }
  if (line.ending) throw new InvalidOptions(`the game is already over in this position: ${line.ending}`);
  return { line, notes };
}

export function initialize(options: Options, { random }: Context<Options>): State {
  const fen = options.fen ?? (options.chess960 ? chess960Fen(random.int(960)) : START_FEN);
  const { line, notes } = openingOf(options, fen);
  return { private: { line, adjudicator: new Adjudicator(options), opening: notes }, public: null, players: [] };
}

function goOn(state: State, notes: MoveNote[]): Step<State> {
  return { status: "await_turn", state, scores: [0, 0], next: [state.private.line.position.turn], notes };
}

function end(state: State, ending: Ending, notes?: MoveNote[]): Step<State> {
  state.private.ending = ending;
  const scores = [0, 1].map((seat) => (ending.winner === null ? 0.5 : Number(seat === ending.winner)));
  const ranks = scores.map((score) => (score === 0 ? 2 : 1));
  return { status: "complete", state, scores, ranks, notes, logs: [{ text: `${describeEnding(ending)}.` }] };
}

export const start = (state: State): Step<State> => goOn(state, state.private.opening);

export function playerLeave(state: State, seat: number): Step<State> {
  return end(state, { reason: "abandoned", winner: opponent(seat as Side) });
}

export function check({ private: { line } }: State, _seat: number, sent: SentMove): string | undefined {
  if (line.find(nameOf(sent)) !== undefined) return undefined;
  const meant = line.read(nameOf(sent));
  const hint = typeof meant === "string" ? "" : `. Write it as ${line.legalNames[line.legal.indexOf(meant)]}`;
  return `"${excerpt(nameOf(sent))}" is not a legal move in ${line.fen}${hint}`;
}

export function turn(state: State, moves: (SentMove | null)[]): Step<State> {
  const { line, adjudicator } = state.private;
  const mover = line.position.turn;
  const sent = moves[mover] ?? null;
  if (sent === null) return end(state, { reason: "forfeit", winner: opponent(mover) });
  const report = reportOf(sent);
  const notes = [playWithNote(line, line.find(nameOf(sent)) as Move, makeReport(report), report)];
  const reason = line.ending ?? adjudicator.judge(report, line.position);
  if (!reason) return goOn(state, notes);
  const winner = reason === "checkmate" ? mover : reason === "resignation" ? opponent(mover) : null;
  return end(state, { reason, winner }, notes);
}

export function view({ private: { line, ending } }: State): View {
  const { fen, legalNames, startFen, moves } = line;
  return { fen, legal_moves: ending ? [] : legalNames, start_fen: startFen, moves, ending: ending ?? null };
}

export function spectate({ private: { line, ending } }: State, { turn }: ViewContext<Options>): Spectacle {
  const spectacle: Spectacle = { fen: line.fen };
  if (turn === 0) spectacle.start_fen = line.startFen;
  if (line.moves.length > 0) spectacle.last = line.moves.at(-1);
  if (ending) spectacle.ending = ending;
  return spectacle;
}
