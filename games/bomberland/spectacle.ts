import type { Entity } from "./packets.ts";
import type { World } from "./rules/world.ts";

/** What a replay stores for every tick, hence the tuples. Places count from the top left, as in a scene. */
export interface Spectacle {
  /** Top row first, in the letters of `letterOf`. Bombs and blasts are listed separately. */
  rows: string[];
  units: UnitRow[];
  bombs: [x: number, y: number, seat: number, created: number, expires: number, diameter: number, unit: string][];
  blasts: [x: number, y: number, expires: number][];
}

export type UnitRow = [
  x: number,
  y: number,
  seat: number,
  id: string,
  hp: number,
  bombs: number,
  diameter: number,
  invulnerable: number,
  stunned: number,
];

/** Ore is its hp. `+` is ammunition, `*` a wider blast, `~` a freeze, `F` the end-game fire. */
function letterOf({ type, hp, expires }: Entity): string {
  if (type === "o") return String(hp);
  if (type === "x" && expires === undefined) return "F";
  return { m: "m", w: "w", a: "+", bp: "*", fp: "~", b: ".", x: "." }[type];
}

export function makeSpectacle(world: World): Spectacle {
  const top = world.height - 1;
  const grid = Array.from({ length: world.height }, () => Array<string>(world.width).fill("."));
  const bombs: Spectacle["bombs"] = [];
  const blasts: Spectacle["blasts"] = [];
  for (const entity of world.entities.values()) {
    const { x, y, type, created, expires, agent_id, blast_diameter = 1, unit_id = "" } = entity;
    (grid[top - y] as string[])[x] = letterOf(entity);
    if (expires === undefined) continue;
    if (type === "b") bombs.push([x, top - y, agent_id === "a" ? 0 : 1, created, expires, blast_diameter, unit_id]);
    if (type === "x") blasts.push([x, top - y, expires]);
  }
  const units = world.units.map(
    ({ x, y, agent, id, hp, bombs: ammunition, diameter, invulnerable, stunned }): UnitRow => [
      x,
      top - y,
      agent === "a" ? 0 : 1,
      id,
      hp,
      ammunition,
      diameter,
      invulnerable,
      stunned,
    ],
  );
  return { rows: grid.map((row) => row.join("")), units, bombs, blasts };
}
