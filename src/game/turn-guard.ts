import type { GameRun } from "./game-run.ts";

/** A game that asks only seats that have left, for this many turns in a row, would wait forever. */
const MAX_DESERTED_TURNS: number = 10_000;
const MAX_UNASKED_TURNS: number = 1_000_000;

/** Decides when a game must stop, for both matches and sessions. */
export class TurnGuard {
  readonly #run: GameRun;
  readonly #mostTurns: number;
  #deserted: number = 0;
  #unasked: number = 0;

  constructor(run: GameRun, mostTurns: number = Infinity) {
    this.#run = run;
    this.#mostTurns = mostTurns;
  }

  /** Whether the game is complete, or has nobody left to play it. */
  get over(): boolean {
    const run = this.#run;
    return run.complete || run.left.size === run.players || this.#deserted > MAX_DESERTED_TURNS;
  }

  /** Call it after every turn. */
  countTurn(): void {
    const { left, step } = this.#run;
    const deserted = left.size > 0 && step.status === "await_turn" && step.next.length > 0 && !this.#run.toMove.length;
    this.#deserted = deserted ? this.#deserted + 1 : 0;
  }

  /** Call it after a turn that has not ended the game. It throws a `GameError` if that was the last one allowed. */
  checkLength(): void {
    if (this.#run.turn < this.#mostTurns) return;
    throw this.#run.blame(
      "turn",
      `it has not ended after ${this.#mostTurns} turns. Raise \`limits.turns\` to allow more`,
    );
  }

  /** Call it before a turn that no clock paces. It throws a `GameError` for a game that spins on its own. */
  checkProgress(isAnyoneAsked: boolean): void {
    this.#unasked = isAnyoneAsked ? 0 : this.#unasked + 1;
    if (this.#unasked <= MAX_UNASKED_TURNS) return;
    throw this.#run.blame("turn", "it has run for a million turns without asking any seat for a move");
  }
}
