// Adapts the rules to Sky's Game interface.
import { createHash } from "node:crypto";
import type { Context, Game, GameState, LogEntry, Random, Step } from "sky-arena/game";
import type { Options } from "./options.ts";
import {
  type Action,
  AGENT_IDS,
  type AgentAction,
  type AgentId,
  agentOf,
  type Connection,
  type StatePacket,
  type TickEvent,
} from "./packets.ts";
import { enqueue, type Queue } from "./rules/actions.ts";
import { makeMap } from "./rules/map.ts";
import { createRandomness, type Randomness } from "./rules/randomness.ts";
import { runTick } from "./rules/tick.ts";
import { createTwister } from "./rules/twister.ts";
import { makeStatePacket, type World, winnerOf } from "./rules/world.ts";
import type { Spectacle } from "./spectacle.ts";

/** Renaming a key changes the fingerprints of matches, which hash the last state. */
export type State = GameState<{ chance: Randomness; queue: Queue }, { world: World; events: TickEvent[] }, null>;

/** The payload of a `game_state` packet, with the events of the tick that led to it. */
export type View = StatePacket & { connection: Connection; events: TickEvent[] };

export type Bomberland = Game<Options, State, Action[], View, Spectacle, AgentAction>;

/** Hashed, so that it tells a bot nothing about the generator that produced the seeds. */
function makeGameId(random: Random): string {
  const drawn = Array.from({ length: 4 }, () => random.next()).join();
  const digits = createHash("sha256").update(drawn).digest("hex");
  return digits.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, "$1-$2-4$3-8$4-$5");
}

export function initialize(options: Options, { random }: Context<Options>): State {
  const [worldSeed, prngSeed] = [random.int(2 ** 32), random.int(2 ** 32)];
  const { world, pool } = makeMap(options, options.world_seed ?? worldSeed, makeGameId(random));
  const chance = createRandomness(options, pool, createTwister(options.prng_seed ?? prngSeed));
  return { private: { chance, queue: new Map() }, public: { world, events: [] }, players: [null, null] };
}

/** The hp of each side's living units. */
function scoresOf(world: World): number[] {
  return AGENT_IDS.map((agent) =>
    world.units.reduce((sum, unit) => sum + (unit.agent === agent ? Math.max(0, unit.hp) : 0), 0),
  );
}

function ending(state: State, winner: AgentId | null): Step<State> {
  const ranks = AGENT_IDS.map((agent) => (winner === null || agent === winner ? 1 : 2));
  return { status: "complete", state, scores: scoresOf(state.public.world), ranks };
}

/** The winner of a complete game, or null for a draw. */
export function winningAgent(step: Step<State>): AgentId | null {
  const [first, second] = (step.status === "complete" && step.ranks) || [];
  return first === second ? null : agentOf(first === 1 ? 0 : 1);
}

export function stepOf(state: State, { options }: Context<Options>): Step<State> {
  const { world } = state.public;
  const winner = winnerOf(world);
  if (winner !== undefined) return ending(state, winner);
  const scores = scoresOf(world);
  if (options.max_ticks === null || world.tick < options.max_ticks) {
    return { status: "await_turn", state, scores, next: [0, 1] };
  }
  const [first = 0, second = 0] = scores;
  return ending(state, first === second ? null : agentOf(first > second ? 0 : 1));
}

/** An action that a WebSocket agent sends between two ticks. */
export function order(state: State, sent: AgentAction, context: Context<Options>): Step<State> {
  enqueue(state.public.world, context.options, state.private.queue, sent);
  return stepOf(state, context);
}

/**
 * The seats take turns to go first. Actions that arrived over a WebSocket are queued between the two seats' actions.
 */
export function turn(state: State, moves: (Action[] | null)[], context: Context<Options>): Step<State> {
  const { world } = state.public;
  const queue: Queue = new Map();
  const logs: LogEntry[] = [];
  function queueSeat(seat: number): void {
    for (const action of moves[seat] ?? []) {
      const why = enqueue(world, context.options, queue, { agent_id: agentOf(seat), action });
      if (why)
        logs.push({ seat, text: `Dropped an action of ${JSON.stringify(action.unit_id.slice(0, 16))}: ${why}.` });
    }
  }
  const leader = world.tick % 2;
  queueSeat(leader);
  for (const [unit, action] of state.private.queue) if (!queue.has(unit)) queue.set(unit, action);
  queueSeat(1 - leader);
  state.private.queue.clear();
  state.public.events = runTick(world, context.options, state.private.chance, queue);
  return { ...stepOf(state, context), logs };
}

export function playerLeave(state: State, seat: number): Step<State> {
  return ending(state, agentOf(1 - seat));
}

export function view(state: State, seat: number): View {
  const connection: Connection = { id: seat + 1, role: "agent", agent_id: agentOf(seat) };
  return { ...makeStatePacket(state.public.world), connection, events: state.public.events };
}

/** With the seeds a bot could foresee every pickup. */
export function viewOptions({ world_seed: _world, prng_seed: _prng, ...shown }: Options): Options {
  return shown;
}
