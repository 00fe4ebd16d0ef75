import type { Options } from "../options.ts";
import type { Entity, TickEvent } from "../packets.ts";
import { playBombs, playMoves, type Queue } from "./actions.ts";
import { Board } from "./board.ts";
import { explode } from "./explosion.ts";
import type { Randomness } from "./randomness.ts";
import { fireCellAt } from "./spiral.ts";
import type { Unit, World } from "./world.ts";

function spreadFire(board: Board): void {
  const cell = fireCellAt(board.world, board.world.tick);
  if (cell === undefined) return;
  const burnt = board.remove(cell);
  if (burnt?.type === "b") explode(board, burnt);
  board.add(board.makeFlame(cell, "fire"), "first");
}

function expire(board: Board): void {
  const { entities, tick } = board.world;
  const due: Entity[] = [];
  for (const entity of entities.values()) if (entity.expires !== undefined && entity.expires <= tick) due.push(entity);
  for (const entity of due) {
    const cell = board.cellOf(entity);
    // An earlier explosion may have replaced it. v4 does not notice, so a bomb can go off twice.
    const now = entities.get(cell);
    const isGone = now?.created !== entity.created || now.type !== entity.type;
    if (isGone && board.options.rules === "2021") continue;
    board.remove(cell);
    if (entity.type === "b") explode(board, entity);
  }
}

function collect(board: Board, unit: Unit, pickup: Entity): void {
  if (pickup.type === "fp") {
    const enemies = board.world.units.filter((other) => other.agent !== unit.agent && other.hp > 0);
    if (enemies.length > 0) {
      const frozen = board.randomness.freeze(enemies);
      frozen.stunned = board.world.tick + board.options.freeze_debuff_duration_ticks;
      board.report(frozen);
    }
  } else {
    if (pickup.type === "a") unit.bombs++;
    else unit.diameter += 2;
    board.report(unit);
  }
  board.remove(board.cellOf(pickup));
}

function makeContact(board: Board): void {
  const { units, entities } = board.world;
  // On most ticks nobody stands on anything.
  if (!units.some((unit) => entities.has(board.cellOf(unit)))) return;
  for (const entity of entities.values()) {
    const { type } = entity;
    if (type === "x") board.hurt(board.cellOf(entity));
    else if (type === "a" || type === "bp" || type === "fp") {
      const unit = board.occupants.get(board.cellOf(entity));
      if (unit) collect(board, unit, entity);
    }
  }
}

function spawnPickup(board: Board): void {
  const pickup = board.randomness.spawn((cell) => board.occupants.has(cell));
  if (pickup) board.add(board.makePickup(pickup.cell, pickup.type), "every");
}

/** Runs the next tick on `world`, in place, and returns its events in the original's order. */
export function runTick(world: World, options: Options, randomness: Randomness, queue: Queue): TickEvent[] {
  world.tick++;
  const board = new Board(world, options, randomness);
  spreadFire(board);
  expire(board);
  makeContact(board);
  spawnPickup(board);
  playBombs(board, queue);
  playMoves(board, queue);
  return board.events;
}
