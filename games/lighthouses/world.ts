import type { GameState } from "sky-arena/game";
import { coveredCells, type Position } from "./geometry.ts";
import { type Island, isLand } from "./island.ts";

export const MAX_CELL_ENERGY: number = 100;
export const DECAY: number = 10;
const REACH: number = 5;
const LIGHTHOUSE_POINTS: number = 2;
const LINK_POINTS: number = 2;

export interface Lighthouse {
  readonly index: number;
  readonly position: Position;
  owner: number | null;
  energy: number;
  /** The far ends, by index. */
  links: Lighthouse[];
}

export interface Player {
  position: Position;
  energy: number;
  score: number;
  keys: Set<Lighthouse>;
}

export interface Triangle {
  corners: [Lighthouse, Lighthouse, Lighthouse];
  /** How many land cells it covers. */
  cells: number;
}

export interface World {
  readonly island: Island;
  /** By cell: `y * width + x`. */
  readonly energy: Uint8Array;
  /** What each cell gains in a round. */
  readonly growth: Uint8Array;
  /** The cells that can still gain. Most of an island is soon full, and then costs nothing. */
  growing: number[];
  readonly lighthouses: Lighthouse[];
  readonly lighthouseByCell: Map<number, Lighthouse>;
  readonly players: Player[];
  triangles: Triangle[];
  /** From 1; 0 before the first. */
  round: number;
}

export type Action =
  | { command: "pass" }
  | { command: "move"; x: number; y: number }
  | { command: "attack"; energy: number }
  | { command: "connect"; destination: Position };

export type State = GameState<World, { last: { seat: number; action: Action | null } | null }, Player>;

function growthOf({ width, height, land, lighthouses }: Island): Uint8Array {
  const growth = new Uint8Array(width * height);
  for (const [x, y] of lighthouses) {
    for (let dy = 1 - REACH; dy < REACH; dy++) {
      for (let dx = 1 - REACH; dx < REACH; dx++) {
        if (!isLand(land, x + dx, y + dy)) continue;
        const cell = (y + dy) * width + x + dx;
        const gain = Math.max(0, Math.floor(REACH - Math.sqrt(dx * dx + dy * dy)));
        growth[cell] = Math.min(MAX_CELL_ENERGY, (growth[cell] as number) + gain);
      }
    }
  }
  return growth;
}

export function createWorld(island: Island, players: number): World {
  const growth = growthOf(island);
  const lighthouses = island.lighthouses.map(
    (position, index): Lighthouse => ({ index, position, owner: null, energy: 0, links: [] }),
  );
  return {
    island,
    energy: new Uint8Array(growth.length),
    growth,
    growing: [...growth.keys()].filter((cell) => growth[cell] !== 0),
    lighthouses,
    lighthouseByCell: new Map(lighthouses.map((lighthouse) => [cellOf(island, lighthouse.position), lighthouse])),
    players: island.starts.slice(0, players).map((position) => ({ position, energy: 0, score: 0, keys: new Set() })),
    triangles: [],
    round: 0,
  };
}

function cellOf(island: Island, position: Position): number {
  return position[1] * island.width + position[0];
}

export function playerOf(world: World, seat: number): Player {
  return world.players[seat] as Player;
}

export function lighthouseAt(world: World, position: Position): Lighthouse | undefined {
  const { island } = world;
  return isLand(island.land, position[0], position[1])
    ? world.lighthouseByCell.get(cellOf(island, position))
    : undefined;
}

/** Takes energy from a lighthouse. One that has none left loses its owner and its links. */
export function drain(world: World, lighthouse: Lighthouse, amount: number): void {
  lighthouse.energy = Math.max(0, lighthouse.energy - amount);
  if (lighthouse.energy > 0) return;
  lighthouse.owner = null;
  if (lighthouse.links.length === 0) return;
  for (const far of lighthouse.links) far.links = far.links.filter((end) => end !== lighthouse);
  lighthouse.links = [];
  world.triangles = world.triangles.filter(({ corners }) => !corners.includes(lighthouse));
}

export function link(world: World, a: Lighthouse, b: Lighthouse): void {
  for (const c of a.links.filter((end) => b.links.includes(end))) {
    const covered = coveredCells(a.position, b.position, c.position);
    const cells = covered.filter(([x, y]) => isLand(world.island.land, x, y)).length;
    world.triangles.push({ corners: [a, b, c], cells });
  }
  a.links = [...a.links, b].sort((one, other) => one.index - other.index);
  b.links = [...b.links, a].sort((one, other) => one.index - other.index);
}

function grow(world: World): void {
  const { energy, growth } = world;
  world.growing = world.growing.filter((cell) => {
    energy[cell] = Math.min(MAX_CELL_ENERGY, (energy[cell] as number) + (growth[cell] as number));
    return energy[cell] !== MAX_CELL_ENERGY;
  });
}

function harvest(world: World): void {
  const cells = world.players.map((player) => cellOf(world.island, player.position));
  for (const [seat, cell] of cells.entries()) {
    const sharers = cells.filter((other) => other === cell).length;
    playerOf(world, seat).energy += Math.floor((world.energy[cell] as number) / sharers);
  }
  for (const cell of cells) {
    if (world.energy[cell] === MAX_CELL_ENERGY) world.growing.push(cell);
    world.energy[cell] = 0;
  }
}

/** Everything that happens in a round before the players' turns. */
export function beginRound(world: World): void {
  world.round++;
  grow(world);
  for (const player of world.players) {
    const underfoot = lighthouseAt(world, player.position);
    if (underfoot) player.keys.add(underfoot);
  }
  harvest(world);
  for (const lighthouse of world.lighthouses) if (lighthouse.owner !== null) drain(world, lighthouse, DECAY);
}

/** What each seat would score if the round ended now. */
export function incomes(world: World): number[] {
  const points = world.players.map(() => 0);
  function earn({ owner }: Lighthouse, amount: number): void {
    if (owner !== null) points[owner] = (points[owner] as number) + amount;
  }
  // Each link is seen from both of its ends.
  for (const each of world.lighthouses) earn(each, LIGHTHOUSE_POINTS + (each.links.length * LINK_POINTS) / 2);
  for (const { corners, cells } of world.triangles) earn(corners[0], cells);
  return points;
}

export function endRound(world: World): void {
  for (const [seat, points] of incomes(world).entries()) playerOf(world, seat).score += points;
}
