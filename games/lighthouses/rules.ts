import type { Context, Step } from "sky-arena/game";
import { act, type Command, ruleOn } from "./actions.ts";
import { islandFor, type Options } from "./options.ts";
import { beginRound, createWorld, endRound, type State } from "./world.ts";

// One Sky turn is one player's action, so a round is as many turns as there are seats. A seat that has been dropped
// keeps its turns, and does nothing in them.

const scoresOf = (state: State): number[] => state.players.map((player) => player.score);

export function initialize(options: Options, { players, random }: Context<Options>): State {
  const world = createWorld(islandFor(options, players, random), players);
  return { private: world, public: { last: null }, players: world.players };
}

export function start(state: State): Step<State> {
  beginRound(state.private);
  return { status: "await_turn", state, scores: scoresOf(state), next: [0] };
}

export function check(state: State, seat: number, command: Command): string | undefined {
  const ruling = ruleOn(state.private, seat, command);
  return typeof ruling === "string" ? ruling : undefined;
}

export function turn(state: State, moves: (Command | null)[], context: Context<Options>): Step<State> {
  const world = state.private;
  const seat = (context.turn - 1) % context.players;
  const command = moves[seat];
  const ruling = command ? ruleOn(world, seat, command) : null;
  const action = typeof ruling === "string" ? null : ruling;
  if (action) act(world, seat, action);
  state.public.last = { seat, action };
  if (seat + 1 < context.players) return { status: "await_turn", state, scores: scoresOf(state), next: [seat + 1] };
  endRound(world);
  return world.round < context.options.rounds ? start(state) : { status: "complete", state, scores: scoresOf(state) };
}
