import { EntityMemory } from "./entity-memory.ts";
import { type ChosenOptions, type Options, optionsSchema } from "./options.ts";
import {
  type Action,
  type AgentAction,
  actionSchema,
  type Direction,
  type StatePacket,
  type TickPacket,
} from "./packets.ts";
import { InvalidRequest, readState } from "./read-state.ts";
import { enqueue, MAX_ACTIONS, type Queue } from "./rules/actions.ts";
import type { FreeCells } from "./rules/pool.ts";
import { createRandomness, type Randomness } from "./rules/randomness.ts";
import { runTick } from "./rules/tick.ts";
import { DIRECTIONS, makeStatePacket, reachOf, type World, winnerOf } from "./rules/world.ts";

export interface Evaluation {
  next_state: StatePacket;
  is_complete: boolean;
  tick_result: TickPacket;
}

/** Runs one tick on a state, which it leaves unchanged. Throws `InvalidRequest` for a state that it cannot read. */
export type ForwardModel = (state: unknown, actions: readonly AgentAction[]) => Evaluation;

/** The cells that all bombs together may burn, which bounds a tick's work and the size of its answer. */
const MAX_BURNT_CELLS: number = 20_000;

function checkBombs(world: World): void {
  let burnt = 0;
  for (const { blast_diameter } of world.entities.values()) {
    if (blast_diameter) burnt += Math.min(4 * reachOf(blast_diameter) + 1, world.width + world.height);
  }
  if (burnt > MAX_BURNT_CELLS) throw new InvalidRequest(`the bombs may burn at most ${MAX_BURNT_CELLS} cells in total`);
}

/** A state does not include the real pool of pickup cells, so any empty cell is used. */
function emptyCells(world: World, random: () => number): FreeCells {
  return {
    take: () => true,
    takeEvery(): void {},
    giveBack(): void {},
    find(test: (cell: number) => boolean): number | undefined {
      const empty = [...Array(world.width * world.height).keys()].filter(
        (cell) => !world.entities.has(cell) && test(cell),
      );
      return empty[Math.floor(random() * empty.length)];
    },
  };
}

/** Most actions are moves, for which the schema would take longer than the tick. */
function readAction(sent: Record<string, unknown> | undefined): Action | undefined {
  const { type, move, unit_id } = sent ?? {};
  const isMove = type === "move" && typeof unit_id === "string" && DIRECTIONS.includes(move as Direction);
  if (isMove && Object.keys(sent ?? {}).length === 3) return { type, move: move as Direction, unit_id };
  return actionSchema.safeParse(sent).data;
}

/** Actions that a server would ignore are ignored here too. */
function queueOf(world: World, options: Options, actions: unknown): Queue {
  if (!Array.isArray(actions) || actions.length > MAX_ACTIONS) {
    throw new InvalidRequest(`actions must be a list of at most ${MAX_ACTIONS} { agent_id, action }`);
  }
  const queue: Queue = new Map();
  for (const sent of actions) {
    const action = readAction(sent?.action);
    if (action) enqueue(world, options, queue, { agent_id: sent.agent_id, action });
  }
  return queue;
}

export function evaluate(
  state: unknown,
  actions: unknown,
  options: Options,
  randomnessOf: (world: World) => Randomness,
  memory?: EntityMemory,
): Evaluation {
  const world = readState(state, options.rules, memory);
  checkBombs(world);
  const events = runTick(world, options, randomnessOf(world), queueOf(world, options, actions));
  return {
    next_state: makeStatePacket(world),
    is_complete: winnerOf(world) !== undefined,
    tick_result: { tick: world.tick, events },
  };
}

function modelOf(options: Options, random: () => number, memory?: EntityMemory): ForwardModel {
  const randomnessOf = (world: World): Randomness => createRandomness(options, emptyCells(world, random), random);
  return (state, actions) => evaluate(state, actions, options, randomnessOf, memory);
}

/**
 * The map's size and the fire's timing come from each state, all other rules from `options`, which are the game's.
 * `random` decides pickups, drops and freezes, which cannot be predicted from a state.
 */
export function createForwardModel(options: ChosenOptions = {}, random: () => number = Math.random): ForwardModel {
  const parsed = optionsSchema.safeParse(options);
  if (!parsed.success) {
    const [issue] = parsed.error.issues;
    throw new InvalidRequest(`${["options", ...(issue?.path ?? [])].join(".")}: ${issue?.message}`);
  }
  return modelOf(parsed.data, random);
}

/** A faster variant, for a caller that modifies neither the states that it passes in nor those that it gets back. */
export function createServerModel(options: Options): ForwardModel {
  return modelOf(options, Math.random, new EntityMemory());
}
