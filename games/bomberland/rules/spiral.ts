import { cellAt, isOnMap, type Size, type World } from "./world.ts";

function laySpiral(size: Size): number[] {
  const walkers = [
    { x: 0, y: size.height - 1, dx: 1, dy: 0 },
    { x: size.width - 1, y: 0, dx: -1, dy: 0 },
  ];
  const cells = new Set(walkers.map(({ x, y }) => cellAt(size, x, y)));
  while (cells.size < size.width * size.height) {
    for (const walker of walkers) {
      const [x, y] = [walker.x + walker.dx, walker.y + walker.dy];
      if (!isOnMap(size, x, y) || cells.has(cellAt(size, x, y))) [walker.dx, walker.dy] = [walker.dy, -walker.dx];
      walker.x += walker.dx;
      walker.y += walker.dy;
      if (isOnMap(size, walker.x, walker.y)) cells.add(cellAt(size, walker.x, walker.y));
    }
  }
  return [...cells];
}

let latest: Size & { cells: number[] } = { width: 0, height: 0, cells: [] };

/** Every cell, in the order in which the end-game fire takes them. */
export function spiralOf({ width, height }: Size): readonly number[] {
  if (latest.width !== width || latest.height !== height) {
    latest = { width, height, cells: laySpiral({ width, height }) };
  }
  return latest.cells;
}

/** The cell that catches fire on this tick, if one does. */
export function fireCellAt(world: Size & Pick<World, "config">, tick: number): number | undefined {
  const index = (tick - world.config.game_duration_ticks) / world.config.fire_spawn_interval_ticks;
  return index >= 0 && Number.isInteger(index) ? spiralOf(world)[index] : undefined;
}
