import type { Direction, Entity } from "../packets.ts";
import type { Board } from "./board.ts";
import { cellAt, DIRECTIONS, isOnMap, reachOf, STEPS } from "./world.ts";

/** What a ray met: nothing that stops it, something that does, or a bomb that it set off. */
type Met = "open" | "stop" | Entity;

function burn(board: Board, cell: number, bomb: Entity): Met {
  board.hurt(cell);
  const entity = board.world.entities.get(cell);
  if (!entity) {
    board.add(board.makeFlame(cell, "blast", bomb), "every");
    return "open";
  }
  if (entity.type === "x") {
    board.remove(cell);
    board.add(board.makeFlame(cell, entity.expires === undefined ? "fire" : "blast", bomb), "first");
    return "open";
  }
  if (entity.hp === undefined || !board.damage(entity, entity.hp)) return "stop";
  if (entity.type === "b") return entity;
  const dropped = entity.type === "w" || entity.type === "o" ? board.randomness.drop(cell) : undefined;
  if (dropped) board.add(board.makePickup(cell, dropped), "first");
  return "stop";
}

/** Returns the bomb that the ray set off, if any. */
function sendRay(board: Board, bomb: Entity, direction: Direction): Entity | undefined {
  const [dx, dy] = STEPS[direction];
  const reach = reachOf(bomb.blast_diameter ?? 1);
  for (let distance = 1; distance <= reach; distance++) {
    const [x, y] = [bomb.x + dx * distance, bomb.y + dy * distance];
    const met = isOnMap(board.world, x, y) ? burn(board, cellAt(board.world, x, y), bomb) : "stop";
    if (met !== "open") return met === "stop" ? undefined : met;
  }
  return undefined;
}

/**
 * Sets off a bomb that has been removed. One that it hits goes off in full before the next ray; the rays wait in a
 * list, since a long chain would overflow the call stack.
 */
export function explode(board: Board, first: Entity): void {
  const rays: [Entity, Direction][] = [];
  function ignite(bomb: Entity): void {
    burn(board, board.cellOf(bomb), bomb);
    for (const direction of DIRECTIONS.toReversed()) rays.push([bomb, direction]);
  }
  ignite(first);
  for (let ray = rays.pop(); ray; ray = rays.pop()) {
    const next = sendRay(board, ...ray);
    if (next) ignite(next);
  }
}
