import { GameError, InputError } from "../../base/errors.ts";
import type { Game, GameState } from "../game.ts";
import { createRandom, deriveSeed, type Random } from "../random.ts";
import { checkSeats, readyOptions } from "../set-up.ts";
import { FuzzRun } from "./fuzz-run.ts";
import { withoutRandomOrClock } from "./purity.ts";
import { schemaSampler } from "./schema-sample.ts";

export interface FuzzSettings {
  /** The game's options, as in a match file. */
  options?: unknown;
  /** The number of players. By default it varies over the game's range, up to 8 above the minimum. */
  players?: number;
  /** How many games to play. Default: 50. */
  games?: number;
  /** The first game's seed; the others count up from it. Default: 1. */
  seed?: number;
  /** A game that runs for more turns than this is reported as endless. Default: 10,000. */
  maxTurns?: number;
}

export interface FuzzReport {
  games: number;
  turns: number;
  /** Moves that the game accepted. */
  moves: number;
  /** The number of turns in the longest game. */
  longest: number;
}

/**
 * The probabilities that a seat skips a turn and that a seat leaves, chosen in rotation by seed. Some games get
 * neither, since either one ends many games immediately. Some get no moves at all, since such a game must end too.
 */
const DISRUPTIONS: readonly { skip: number; leave: number }[] = [
  { skip: 0.1, leave: 0.3 },
  { skip: 0, leave: 0 },
  { skip: 0.05, leave: 0 },
  { skip: 0, leave: 0.05 },
  { skip: 0, leave: 0 },
  { skip: 1, leave: 0 },
  { skip: 0.5, leave: 0 },
];
const EXTRA_SEATS: number = 8;
export const MAX_FUZZ_TURNS: number = 10_000;

/** The settings that a seed determines for a fuzzed game, whether it is a module or a referee. */
export function planFuzzGame(
  { players: { min, max } }: Pick<Game, "players">,
  seed: number,
  seats: number | undefined,
): { random: Random; players: number; skip: number; leave: number } {
  const random = createRandom(deriveSeed(seed, "fuzz"));
  const players = seats ?? min + random.int(Math.min(max - min, EXTRA_SEATS) + 1);
  return { random, players, ...(DISRUPTIONS.at(seed % DISRUPTIONS.length) ?? { skip: 0, leave: 0 }) };
}

interface Job {
  game: Game;
  options: unknown;
  players: number | undefined;
  maxTurns: number;
  sample: (random: Random) => unknown;
  report: FuzzReport;
  /** How many times the fuzzer looked for a move. */
  wanted: number;
}

function fuzzOnce(job: Job, seed: number): void {
  const { game, report } = job;
  const { random, players, skip, leave } = planFuzzGame(game, seed, job.players);
  const fuzzed = new FuzzRun(game, job.options, players, seed);
  const { run } = fuzzed;
  while (!run.complete && run.left.size < players) {
    if (run.turn >= job.maxTurns) {
      const advice = "Give it a turn limit that also applies when nobody moves, or raise maxTurns.";
      throw new GameError(`The game ${game.name} has not ended by turn ${run.turn}. ${advice}`);
    }
    if (random.next() < leave) {
      fuzzed.leave(random.int(players), random.next() < 0.25);
      continue;
    }
    const sent: unknown[] = Array(players).fill(undefined);
    for (const seat of run.toMove) {
      if (random.next() < skip) continue;
      sent[seat] = fuzzed.chooseMove(seat, random, job.sample);
      job.wanted++;
      if (sent[seat] !== undefined) report.moves++;
    }
    fuzzed.play(sent);
  }
  fuzzed.finish();
  report.games++;
  report.turns += run.turn;
  report.longest = Math.max(report.longest, run.turn);
}

/** `options` are ready for the game. */
export function newFuzzJob(
  game: Game,
  options: unknown,
  players: number | undefined,
  maxTurns: number = MAX_FUZZ_TURNS,
): Job {
  const sample = game.randomMove ? (): undefined => undefined : schemaSampler(game.move);
  return { game, options, players, maxTurns, sample, report: { games: 0, turns: 0, moves: 0, longest: 0 }, wanted: 0 };
}

/** Plays one game, and adds it to the job's report. */
export function fuzzSeed(job: Job, seed: number): void {
  try {
    withoutRandomOrClock(() => fuzzOnce(job, seed));
  } catch (error) {
    if (!(error instanceof GameError)) throw error;
    const repeat = `To reproduce it, pass fuzzGame { seed: ${seed}, games: 1 } with the same other settings.`;
    throw new GameError(`Seed ${seed}: ${error.message}\n${repeat}`, { cause: error.cause });
  }
}

/**
 * Plays a game many times with random moves, skipped turns and players leaving. Throws an error that gives the seed and
 * the turn if the game crashes, never ends, depends on anything other than its seed, or exposes a value that is not
 * JSON.
 */
export function fuzzGame<Options, State extends GameState, Move, View, Spectacle, Order>(
  game: Game<Options, State, Move, View, Spectacle, Order>,
  { options, players, games = 50, seed: firstSeed = 1, maxTurns = MAX_FUZZ_TURNS }: FuzzSettings = {},
): FuzzReport {
  if (players !== undefined) checkSeats(game, players);
  if (!(games >= 1 && maxTurns >= 1 && Number.isInteger(firstSeed))) {
    throw new InputError("fuzzGame: games and maxTurns must be at least 1, and seed a whole number");
  }
  const job = newFuzzJob(game as unknown as Game, readyOptions(game, options), players, maxTurns);
  for (let seed = firstSeed; seed < firstSeed + games; seed++) fuzzSeed(job, seed);
  if (job.wanted > 0 && job.report.moves === 0) {
    throw new GameError(
      `The game ${game.name} accepted none of the moves generated from its schema. Give it a randomMove().`,
    );
  }
  return job.report;
}
