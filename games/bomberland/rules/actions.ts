import type { Options } from "../options.ts";
import type { Action, AgentAction, Coordinates, Direction, TickEvent } from "../packets.ts";
import { type Board, makeEntity } from "./board.ts";
import { explode } from "./explosion.ts";
import { blocksMoves, cellAt, isOnMap, STEPS, type Unit, type World } from "./world.ts";

/** The actions of the next tick in order of arrival, at most one for each unit. */
export type Queue = Map<Unit, Action>;

/** The limit for one list: far more than all units can use. */
export const MAX_ACTIONS: number = 1000;

/**
 * Whether a unit cannot act on the tick after `tick`. Under v4 that is true of all units on tick 1, since `stunned`
 * starts at 0.
 */
export function isStunned(stunned: number, tick: number, options: Pick<Options, "rules">): boolean {
  return stunned >= tick && (stunned > 0 || options.rules === "v4");
}

/** The unit that the action would be queued for, or why it is dropped. */
export function judge(world: World, options: Options, queue: Queue, sent: AgentAction): Unit | string {
  const unit = world.units.find(({ id }) => id === sent.action.unit_id);
  if (unit?.agent !== sent.agent_id) return "it is not one of your units";
  if (unit.hp <= 0) return "it is dead";
  if (queue.has(unit)) return "it already has an action for this tick";
  if (isStunned(unit.stunned, world.tick, options)) return `it is stunned until tick ${unit.stunned + 1}`;
  return unit;
}

/** Returns the reason if the action is dropped. */
export function enqueue(world: World, options: Options, queue: Queue, sent: AgentAction): string | undefined {
  const verdict = judge(world, options, queue, sent);
  if (typeof verdict === "string") return verdict;
  queue.set(verdict, sent.action);
  return undefined;
}

function placeBomb(board: Board, unit: Unit): boolean {
  const { world, options } = board;
  const cell = board.cellOf(unit);
  const flame = world.entities.get(cell);
  const most = options.maximum_concurrent_bombs;
  if (unit.bombs <= 0 || (flame && flame.type !== "x")) return false;
  if (most !== null && board.countBombs(unit.agent) >= most) return false;

  const bomb = makeEntity("b", world.tick, unit.x, unit.y, { owner_unit_id: unit.id, agent_id: unit.agent });
  bomb.expires = world.tick + options.bomb_duration_ticks;
  bomb.hp = 1;
  bomb.blast_diameter = unit.diameter;
  board.remove(cell);
  board.add(bomb, "every");
  unit.bombs--;
  board.report(unit);
  if (flame) {
    board.remove(cell);
    explode(board, bomb);
    board.remove(cell);
    const isFire = flame.expires === undefined;
    board.add(isFire ? board.makeFlame(cell, "fire") : board.makeFlame(cell, "blast", flame), "first");
  }
  return true;
}

function detonate(board: Board, unit: Unit, place: Coordinates): boolean {
  const cell = cellAt(board.world, ...place);
  const bomb = board.world.entities.get(cell);
  // The original reports success where there is nothing to set off.
  if (bomb?.type !== "b" || bomb.owner_unit_id !== unit.id) return true;
  if (board.world.tick - bomb.created <= board.options.bomb_armed_ticks) return false;
  board.remove(cell);
  explode(board, bomb);
  return true;
}

const successOf = (unit: Unit, action: Action): TickEvent => ({ type: "unit", agent_id: unit.agent, data: action });

/** All bombs, then all detonations. Their own events are listed before any that they cause. */
export function playBombs(board: Board, queue: Queue): void {
  const firstEffect = board.events.length;
  const successes: TickEvent[] = [];
  for (const [unit, action] of queue) {
    if (action.type === "bomb" && placeBomb(board, unit)) successes.push(successOf(unit, action));
  }
  for (const [unit, action] of queue) {
    if (action.type === "detonate" && detonate(board, unit, action.coordinates)) {
      successes.push(successOf(unit, action));
    }
  }
  board.events.splice(firstEffect, 0, ...successes);
}

function targetOf(unit: Unit, direction: Direction): { x: number; y: number } {
  return { x: unit.x + STEPS[direction][0], y: unit.y + STEPS[direction][1] };
}

function contestedCells(board: Board, queue: Queue): Set<number> {
  const wanted = new Set<number>();
  const contested = new Set<number>();
  for (const [unit, action] of queue) {
    if (action.type !== "move") continue;
    const cell = board.cellOf(targetOf(unit, action.move));
    (wanted.has(cell) ? contested : wanted).add(cell);
  }
  return contested;
}

export function playMoves(board: Board, queue: Queue): void {
  const cancelled = board.options.cancel_contested_moves ? contestedCells(board, queue) : undefined;
  for (const [unit, action] of queue) {
    if (action.type !== "move") continue;
    const target = targetOf(unit, action.move);
    const cell = board.cellOf(target);
    const entity = board.world.entities.get(cell);
    if (!isOnMap(board.world, target.x, target.y) || cancelled?.has(cell)) continue;
    if (board.occupants.has(cell) || (entity && blocksMoves(entity))) continue;
    board.occupants.delete(board.cellOf(unit));
    board.occupants.set(cell, unit);
    unit.x = target.x;
    unit.y = target.y;
    board.events.push(successOf(unit, action));
  }
}
