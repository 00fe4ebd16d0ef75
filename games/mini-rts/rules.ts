// How a match or a hosted game goes: who is seated, whose orders come first, when it ends and who ranks where.
import { type Context, type GameState, InvalidOptions, type LogEntry, type Step } from "sky-arena/game";
import { cellCount, type Place } from "./board.ts";
import { parseCommand } from "./command.ts";
import type { Options } from "./options.ts";
import { World } from "./world.ts";

export interface Seat {
  /** The name that a hosted player chose. */
  name: string | undefined;
  /** How many ticks had passed when it lost its last unit or left. */
  outAt: number | undefined;
}

/** `public.events` holds what the latest step did. */
export type State = GameState<null, World, Seat>;

export type Order =
  { seat: number; command: string } | { seat: number; enter: string; avoid?: Place } | { seat: number; leave: true };

const REFUSALS_LOGGED: number = 5;

export function initialize(options: Options, { players, random }: Context<Options>): State {
  if (players > options.maxPlayers) {
    throw new InvalidOptions(
      `${players} bots need maxPlayers of at least ${players}, but it is ${options.maxPlayers}.`,
    );
  }
  if (players > cellCount(options)) {
    throw new InvalidOptions(`${players} bots do not fit on a board of ${options.boardX}×${options.boardY}.`);
  }
  const world = new World(options, random);
  for (let seat = 0; seat < players && !options.hosted; seat++) world.enter(seat, random);
  const seats = Array.from({ length: players }, () => ({ name: undefined, outAt: undefined }));
  return { private: null, public: world, players: seats };
}

export function start(state: State, context: Context<Options>): Step<State> {
  state.public.events = [];
  return stepOf(state, context, 0);
}

export function turn(state: State, moves: (string[] | null)[], context: Context<Options>): Step<State> {
  const world = state.public;
  world.events = [];
  const logs: LogEntry[] = [];
  const seats = [...world.armies.keys()];
  // The seats that are still in take turns at going first.
  for (let place = 0; place < seats.length; place++) {
    const seat = seats[(context.turn - 1 + place) % seats.length] as number;
    logs.push(...carryOut(world, seat, moves[seat] ?? []));
  }
  if (world.winner === undefined) world.tick(context.random);
  return { ...stepOf(state, context, context.turn - 1), logs };
}

export function order(state: State, given: Order, context: Context<Options>): Step<State> {
  const world = state.public;
  world.events = [];
  if ("command" in given) carryOut(world, given.seat, [given.command]);
  else if ("leave" in given) world.leave(given.seat);
  else if (context.options.hosted && world.freeCells > 0 && !world.armies.has(given.seat)) {
    state.players[given.seat] = { name: given.enter, outAt: undefined };
    world.enter(given.seat, context.random, given.avoid);
  }
  return stepOf(state, context, context.turn);
}

/** Gives the seat's log of the lines that did nothing. */
function carryOut(world: World, seat: number, lines: readonly string[]): LogEntry[] {
  const logs: LogEntry[] = [];
  let refused = 0;
  for (const line of lines) {
    if (world.winner !== undefined) break;
    const command = parseCommand(line);
    const why = command ? world.act(seat, command) : "an order is m<id> <x> <y>, a<id> <target> or d<id>";
    if (why && ++refused <= REFUSALS_LOGGED) logs.push({ seat, text: `${JSON.stringify(line)} was ignored: ${why}` });
  }
  if (refused > REFUSALS_LOGGED) logs.push({ seat, text: `${refused} orders were ignored in total` });
  return logs;
}

function stepOf(state: State, { options, turn, players }: Context<Options>, ticksPassed: number): Step<State> {
  const world = state.public;
  const defeated: number[] = [];
  for (const event of world.events) {
    if (event.kind !== "left") continue;
    (state.players[event.seat] as Seat).outAt = ticksPassed;
    if (!options.hosted) defeated.push(event.seat);
  }
  const scores = state.players.map((_, seat) => world.armies.get(seat)?.size ?? 0);
  // Nobody can enter a match, so once a single player is left its ranks are settled.
  const settled = !options.hosted && world.armies.size < Math.min(players, 2);
  if (world.winner !== undefined || settled || turn >= options.ticks) {
    return { status: "complete", state, scores, defeated, ranks: ranksOf(state, scores) };
  }
  return { status: "await_turn", state, scores, defeated, next: options.hosted ? [] : [...world.armies.keys()] };
}

/** By living units, and then by who lasted longer. A winner always has the most units. */
function ranksOf(state: State, scores: readonly number[]): number[] {
  const seats = state.players.map(({ outAt }, seat) => ({ units: scores[seat] ?? 0, lasted: outAt ?? -1 }));
  return seats.map(
    (own) => 1 + seats.filter((other) => (other.units - own.units || other.lasted - own.lasted) > 0).length,
  );
}
