import { InputError } from "../../base/errors.ts";
import { type Game, type GameState, InvalidOptions, type Step } from "../game.ts";
import { GameRun } from "../game-run.ts";
import type { Seed } from "../random.ts";
import { readyOptions } from "../set-up.ts";
import { SessionError } from "./session-error.ts";

function blamingOptions<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new SessionError("invalid_options", error.message) : error;
  }
}

/** The options are untrusted, so they must not make Sky read this machine's files. */
export function sessionOptions(game: Game, given: unknown): unknown {
  return blamingOptions(() =>
    readyOptions(game, given, (): never => {
      throw new InvalidOptions("a session's options cannot refer to a file");
    }),
  );
}

export function startedRun(game: Game, options: unknown, players: number, seed: Seed): GameRun {
  return blamingOptions(() => new GameRun(game, options, players, seed));
}

/**
 * The game with `members` seated, but not started. A game may size its state by the number of seats, which is not
 * known until the start, so it is set up again whenever someone joins or leaves.
 */
export function lobbyRun(game: Game, options: unknown, members: number, seed: Seed): GameRun {
  const seats = Math.max(members, game.players.min);
  const waiting: Game = {
    ...game,
    playerJoin: (state, seat, context): GameState =>
      seat < members && game.playerJoin ? game.playerJoin(state, seat, context) : state,
    start: (state): Step => ({ status: "await_turn", state, scores: Array(seats).fill(0), next: [] }),
  };
  return startedRun(waiting, options, seats, seed);
}
