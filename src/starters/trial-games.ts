import { InputError } from "../base/errors.ts";
import type { Game } from "../game/game.ts";
import { GameRun } from "../game/game-run.ts";
import { createRandom, type Random } from "../game/random.ts";

const TURNS_A_GAME: number = 120;
const EXTRA_SEATS: number = 6;

/** Returns the move to send for a seat, or undefined for none. */
export type Chooser = (run: GameRun, seat: number, random: Random) => unknown;

/** Plays short games with no processes. The same calls always play the same games. */
export class TrialGames {
  readonly game: Game;
  readonly options: unknown;
  #played: number = 0;

  constructor(game: Game, options: unknown) {
    this.game = game;
    this.options = options;
  }

  /** Plays whole games, or their beginnings, until about `turns` turns have passed. */
  play(turns: number, choose: Chooser): void {
    for (let left = turns; left > 0; ) {
      const run = this.#start(this.#played++);
      const random = createRandom(this.#played);
      while (!run.complete && run.turn < TURNS_A_GAME) {
        const moves: unknown[] = Array(run.players).fill(null);
        for (const seat of run.toMove) {
          const sent = choose(run, seat, random);
          const judgement = sent === undefined ? undefined : run.judge(seat, structuredClone(sent));
          if (judgement?.accepted) moves[seat] = judgement.move;
        }
        run.play(moves);
        run.takeLogs();
      }
      run.finish();
      left -= Math.max(1, run.turn);
    }
  }

  /** The number of seats varies, over those for which the options have room. */
  #start(seed: number): GameRun {
    const { min, max } = this.game.players;
    const counts = Math.min(max - min, EXTRA_SEATS) + 1;
    for (let tries = 1; ; tries++) {
      try {
        return new GameRun(this.game, structuredClone(this.options), min + ((seed + tries) % counts), seed);
      } catch (error) {
        if (!(error instanceof InputError) || tries === counts) throw error;
      }
    }
  }
}
