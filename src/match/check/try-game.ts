import { setImmediate } from "node:timers/promises";
import { GameError, InputError } from "../../base/errors.ts";
import { type FuzzReport, fuzzSeed, newFuzzJob } from "../../game/authoring/fuzz-game.ts";
import type { Game } from "../../game/game.ts";
import { fuzzReferee } from "../../referee/fuzz-referee.ts";
import type { TrialSetUp } from "./trial-game.ts";

const GAMES: number = 50;
/** The minimum: one game with each mix of skipped turns and leaving players, however long they take. */
const LEAST_GAMES: number = 7;
const SECONDS: number = 10;

export interface GameCheck extends FuzzReport {
  game: string;
  ok: boolean;
  /** The first that was found, if any. It may have several lines. */
  problems: string[];
  /** What the check could not try. */
  notes: string[];
}

function notesOn({ refereeProgram }: Game, { moves }: FuzzReport): string[] {
  if (!refereeProgram)
    return moves > 0 ? [] : ["It accepted none of the moves generated from its schema. Give it a randomMove()."];
  const notes = [
    !refereeProgram.isSeeded && "Its referee is sent no seed, so Sky did not check that games are reproducible.",
    refereeProgram.protocol !== "sky" &&
      "Sky does not know this game's legal moves, so it may have tested only the start of the game.",
    refereeProgram.protocol === "sky" &&
      moves === 0 &&
      "It refused every move that Sky guessed. To tell Sky which moves are legal, set `legal-moves` in its game.yaml, or add controls to its scenes.",
  ];
  return notes.filter((note) => typeof note === "string");
}

/** Fuzzes a module or a referee, until its games or its time are used up. */
export async function tryGame(game: Game, setUp: TrialSetUp): Promise<GameCheck> {
  const { options, seats: players, settings, hidden, signal, seconds = SECONDS } = setUp;
  const job = newFuzzJob(game, options, players);
  const { report } = job;
  const surroundings = { sandbox: settings.sandbox, hidden, signal };
  const deadline = performance.now() + seconds * 1000;
  let refusal: InputError | undefined;
  for (let seed = 1; seed <= GAMES && (report.games < LEAST_GAMES || performance.now() < deadline); seed++) {
    await setImmediate();
    signal?.throwIfAborted();
    try {
      if (game.refereeProgram) await fuzzReferee({ ...job, surroundings }, seed);
      else fuzzSeed(job, seed);
    } catch (error) {
      if (error instanceof GameError)
        return { game: game.name, ok: false, ...report, problems: [error.message], notes: [] };
      // The options may suit another number of seats.
      if (!(error instanceof InputError) || players !== undefined) throw error;
      refusal ??= error;
    }
  }
  if (refusal && report.games === 0) throw refusal;
  const skipped = refusal ? [`Some player counts were not tested: ${refusal.message}`] : [];
  return { game: game.name, ok: true, ...report, problems: [], notes: [...notesOn(game, report), ...skipped] };
}
