import { digest } from "../base/digest.ts";
import { GameError } from "../base/errors.ts";
import { excerpt } from "../base/text.ts";
import { type FuzzReport, MAX_FUZZ_TURNS, planFuzzGame } from "../game/authoring/fuzz-game.ts";
import type { Game } from "../game/game.ts";
import { GameRun } from "../game/game-run.ts";
import type { Random } from "../game/random.ts";
import type { RefereeEnvironment } from "../game/referee.ts";
import { sceneProblem } from "../game/scene-check.ts";
import { guessedMove, NONSENSE, offeredMove } from "./guess-move.ts";

/** The share of moves that are nonsense, in the games that also have skipped turns. */
const NONSENSE_SHARE: number = 0.4;

export interface RefereeFuzz {
  game: Game;
  /** Already parsed, as the game gets them. */
  options: unknown;
  players: number | undefined;
  surroundings: RefereeEnvironment;
  report: FuzzReport;
}

interface Played {
  /** A hash of each step, from turn 0. */
  digests: string[];
  moves: number;
}

function checkScenes(run: GameRun): void {
  for (const scene of [run.draw(), ...Array.from({ length: run.players }, (_, seat) => run.drawSeat(seat))]) {
    const problem = scene === undefined ? undefined : sceneProblem(scene);
    if (problem) throw run.blame("draw", problem);
  }
}

function chooseMove(run: GameRun, seat: number, random: Random, mayErr: boolean): unknown {
  const move =
    mayErr && random.next() < NONSENSE_SHARE
      ? random.pick(NONSENSE)
      : (offeredMove(run, seat, random) ?? guessedMove(run, seat, random));
  return run.judge(seat, move).accepted ? move : null;
}

/** `first` is an earlier game of the same seed, which this one must repeat. */
async function play(
  { game, options, players: seats, surroundings }: RefereeFuzz,
  seed: number,
  first?: Played,
): Promise<Played> {
  const { random, players, skip, leave } = planFuzzGame(game, seed, seats);
  const run = await GameRun.open(game, options, players, seed, surroundings);
  const played: Played = { digests: [], moves: 0 };
  let lastMoves: unknown[] = [];
  try {
    for (;;) {
      played.digests.push(digest(JSON.stringify(run.step)));
      if (!first) checkScenes(run);
      else if (first.digests[run.turn] !== played.digests[run.turn]) {
        const causes =
          "Derive all randomness from the seed, and do not depend on the clock or on the iteration order of a set.";
        throw run.blame("turn", `two games with the same seed and moves differ. ${causes}`);
      }
      if (random.next() < leave) run.leave(random.int(players));
      if (run.complete || run.left.size === players) return played;
      if (run.turn >= MAX_FUZZ_TURNS) {
        const advice = "Give it a turn limit that also applies when nobody moves.";
        throw new GameError(`The game ${game.name} has not ended by turn ${run.turn}. ${advice}`);
      }
      const moves: unknown[] = Array(players).fill(null);
      for (const seat of run.toMove) if (random.next() >= skip) moves[seat] = chooseMove(run, seat, random, skip > 0);
      lastMoves = moves;
      const refused = await run.playRefereed(moves, []);
      lastMoves = [];
      played.moves += moves.filter((move) => move !== null).length - refused.length;
      run.takeLogs();
    }
  } catch (error) {
    if (!(error instanceof GameError)) throw error;
    const moves = lastMoves.length > 0 ? `\nThe moves of that turn: ${excerpt(JSON.stringify(lastMoves), 300)}` : "";
    throw new GameError(`Seed ${seed}, ${players} players: ${error.message}${moves}`);
  } finally {
    await run.close();
  }
}

/**
 * Plays one game with random moves, nonsense, skipped turns and leaves, and then again in a new process. It throws a
 * `GameError` if the referee crashes, never ends, draws an invalid scene, or plays differently the second time.
 */
export async function fuzzReferee(fuzz: RefereeFuzz, seed: number): Promise<void> {
  const first = await play(fuzz, seed);
  if (fuzz.game.refereeProgram?.isSeeded) await play(fuzz, seed, first);
  const turns = first.digests.length - 1;
  const { report } = fuzz;
  report.games++;
  report.turns += turns;
  report.moves += first.moves;
  report.longest = Math.max(report.longest, turns);
}
