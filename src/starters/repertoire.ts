import { schemaSampler } from "../game/authoring/schema-sample.ts";
import type { Game, StarterMove } from "../game/game.ts";
import type { GameRun } from "../game/game-run.ts";
import { createRandom, type Random } from "../game/random.ts";
import type { Choices } from "./templates/template.ts";
import { type Chooser, TrialGames } from "./trial-games.ts";

const MAX_CANDIDATES: number = 64;
export const MAX_MOVES: number = 12;
const SCHEMA_TRIES: number = 50;
const TURNS: { explore: number; sift: number; insist: number } = { explore: 120, sift: 480, insist: 40 };

/** What a starter bot for a game is made from. */
export interface Repertoire {
  moves: Choices;
  /** A view and a move from a trial game, to show their shape. */
  example: { view?: unknown; move?: unknown };
  /** Why the moves may be refused. */
  caveat?: string;
}

const asSent = (value: unknown): unknown => JSON.parse(JSON.stringify(value ?? null));
const accepts = (run: GameRun, seat: number, move: unknown): boolean => run.judge(seat, asSent(move)).accepted;
const inOrder: (a: string, b: string) => number = new Intl.Collator("en", { numeric: true }).compare;

function legalChooser(game: Game): Chooser {
  if (game.randomMove) return (run, seat, random) => run.randomMove(seat, random);
  const sample = schemaSampler(game.move);
  return (run, seat, random) => {
    for (let tries = 0; tries < SCHEMA_TRIES; tries++) {
      const move = sample(random);
      if (accepts(run, seat, move)) return move;
    }
    return undefined;
  };
}

/** Collects moves that were legal at least once: random ones, and those that the controls offer to a human player. */
function explore(trials: TrialGames, legal: Chooser): { seen: unknown[]; example: Repertoire["example"] } {
  const seen = new Set<string>();
  const example: Repertoire["example"] = {};
  trials.play(TURNS.explore, (run, seat, random) => {
    const move = legal(run, seat, random);
    const offered = run.turn < 2 ? (run.drawSeat(seat)?.controls ?? []).filter(({ group }) => group === undefined) : [];
    for (const other of [[], move, ...offered.map((control) => control.move)]) {
      if (seen.size < MAX_CANDIDATES && other != null && accepts(run, seat, other)) seen.add(JSON.stringify(other));
    }
    // After a few turns, lists that start empty have something in them.
    if (example.view === undefined || (seat === 0 && run.turn === 2)) example.view = asSent(run.view(seat));
    if (move != null && JSON.stringify(move) !== "[]") example.move ??= asSent(move);
    return move;
  });
  return { seen: [...seen].sort(inOrder).map((text) => JSON.parse(text)), example };
}

/** Those of `moves` that no position refused. */
function sift(trials: TrialGames, legal: Chooser, moves: unknown[]): unknown[] {
  let kept = moves;
  const judging =
    (choose: Chooser): Chooser =>
    (run, seat, random) => {
      kept = kept.filter((move) => accepts(run, seat, move));
      return choose(run, seat, random);
    };
  trials.play(TURNS.sift, judging(legal));
  // Where a move is a list of orders, a game may accept orders that mean nothing. The empty list is a true pass.
  kept = kept.some((move) => JSON.stringify(move) === "[]") ? [[]] : kept.slice(0, MAX_MOVES);
  // Repeating one move uses up whatever it needs, such as room in a column, which random play seldom does.
  const insistOn = (move: unknown): Chooser => judging(() => move);
  for (const move of kept) if (kept.includes(move)) trials.play(TURNS.insist, insistOn(move));
  const mix = judging((_run, _seat, random) => (kept.length > 0 ? random.pick(kept) : undefined));
  if (kept.length > 1) trials.play(TURNS.sift, mix);
  return kept;
}

function holds(view: unknown, when: StarterMove["when"]): boolean {
  const step = (value: unknown, key: string | number): unknown => (value as Record<string, unknown> | null)?.[key];
  return !when || when.path.reduce(step, view) === when.equals;
}

/** What is wrong with a game's own `starterMoves`, if anything. */
function ownMovesProblem(trials: TrialGames, moves: StarterMove[]): string | undefined {
  let problem: string | undefined;
  trials.play(TURNS.sift, (run: GameRun, seat: number, random: Random) => {
    const view = run.view(seat);
    const offered = moves.filter(({ when }) => holds(view, when)).map(({ move }) => move);
    if (offered.length === 0) problem ??= `offer no move on turn ${run.turn + 1}`;
    if (!offered.every((move) => accepts(run, seat, move))) problem ??= `offer an illegal move on turn ${run.turn + 1}`;
    return offered.length > 0 ? random.pick(offered) : undefined;
  });
  return problem && `The starterMoves of ${trials.game.name} ${problem} of a trial game, so this bot may fail.`;
}

/** Finds moves that are legal whatever the position, by playing the game. `options` are ready for it. */
export function findRepertoire(game: Game, options: unknown): Repertoire {
  const trials = new TrialGames(game, options);
  const legal = legalChooser(game);
  const { seen, example } = explore(trials, legal);
  if (game.legalMovesKey !== undefined) return { moves: { key: game.legalMovesKey }, example };
  const own = game.starterMoves?.(options) ?? [];
  if (own.length > 0) return { moves: own, example, caveat: ownMovesProblem(trials, own) };
  const safe = sift(trials, legal, seen);
  if (safe.length > 0) return { moves: safe.map((move) => ({ move })), example };
  if (seen.length === 0) return guessRepertoire(game, `No legal move of ${game.name} was found`, example);
  return {
    moves: seen.slice(0, MAX_MOVES).map((move) => ({ move })),
    example,
    caveat: `No move was found that ${game.name} always accepts, so some of this bot's moves will be refused until you make it read the view.`,
  };
}

/** For a game that could not be tried: a move of the right shape, and no more. */
export function guessRepertoire(game: Game, why: string, example: Repertoire["example"] = {}): Repertoire {
  const move = schemaSampler(game.move)(createRandom(0));
  return { moves: [{ move }], example, caveat: `${why}, so this bot's move is a guess that may be refused.` };
}
