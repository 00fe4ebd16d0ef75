import type { Random } from "sky-arena/game";
import { type Board, cellOf, onBoard, type Place, placeOf } from "./board.ts";
import { type Command, makeCommand } from "./command.ts";
import type { Settings } from "./options.ts";
import type { State } from "./rules.ts";
import type { World } from "./world.ts";

export interface Resource extends Place {
  hp: number;
}

export interface UnitView extends Resource {
  id: number;
}

/** The protocol's snapshot, with the players by seat. */
export interface View {
  players: { units: UnitView[] }[];
  resources: Resource[];
}

/** What a unit did in the last tick, in a spectator's view. */
export const UNIT_ACTIONS = [undefined, "move", "attack", "mine"] as const;

export type UnitRow = [id: number, x: number, y: number, hp: number, deed: number];

/** A replay stores one of these for every turn, so it is terse. */
export interface Spectacle {
  armies: { seat: number; name?: string; units: UnitRow[] }[];
  /** Cell numbers in rising order, each as the step from the one before. */
  resources: number[];
  /** The resources that have been mined. */
  worn: [cell: number, hp: number][];
  winner?: number;
}

const NAME_SHOWN: number = 24;

const resourceCells = (world: World): number[] => Array.from(Float64Array.from(world.resources.keys()).sort());

/** By x, then y. */
export function resourceList(world: World): Resource[] {
  return resourceCells(world).map((cell) => {
    const { x, y } = placeOf(world.settings, cell);
    return { x, y, hp: world.resources.get(cell) as number };
  });
}

export function view({ public: world, players }: State): View {
  return {
    players: players.map((_, seat) => ({
      units: Array.from(world.armies.get(seat) ?? [], ({ id, x, y, hp }) => ({ id, x, y, hp })),
    })),
    resources: resourceList(world),
  };
}

export function spectate({ public: world, players }: State): Spectacle {
  const armies = Array.from(world.armies, ([seat, army]) => {
    const name = players[seat]?.name?.slice(0, NAME_SHOWN);
    const units = Array.from(army, ({ id, x, y, hp, action, lastAction }): UnitRow => {
      return [id, x, y, hp, UNIT_ACTIONS.indexOf(action ?? lastAction)];
    });
    return { seat, ...(name && { name }), units };
  });
  const worn: Spectacle["worn"] = [];
  world.resources.forEach((hp, cell) => {
    if (hp < world.settings.resourceHp) worn.push([cell, hp]);
  });
  const resources = resourceCells(world).map((cell, index, cells) => cell - (cells[index - 1] ?? 0));
  return { armies, resources, worn, ...(world.winner !== undefined && { winner: world.winner }) };
}

export function spectatedResources(spectacle: Spectacle, settings: Settings): Resource[] {
  const worn = new Map(spectacle.worn);
  let cell = 0;
  return spectacle.resources.map((step) => {
    cell += step;
    return { ...placeOf(settings, cell), hp: worn.get(cell) ?? settings.resourceHp };
  });
}

export interface Choice {
  command: Command;
  /** The cell that it is aimed at. */
  at: Place;
}

/** For each of a seat's units: mining, the steps to free cells, and the attacks on enemies next to it. */
export function choices(seen: View, seat: number, board: Board): { unit: UnitView; choices: Choice[] }[] {
  const resources = new Set(seen.resources.map((resource) => cellOf(board, resource)));
  const standing = new Map(
    seen.players.flatMap(({ units }, owner) =>
      units.map((unit) => [cellOf(board, unit), { id: unit.id, owner }] as const),
    ),
  );
  return (seen.players[seat]?.units ?? []).map((unit) => {
    const { id, x, y } = unit;
    const found: Choice[] = resources.has(cellOf(board, unit)) ? [{ command: { kind: "mine", id }, at: { x, y } }] : [];
    const around = [
      { x, y: y - 1 },
      { x: x + 1, y },
      { x, y: y + 1 },
      { x: x - 1, y },
    ];
    for (const at of around.filter((place) => onBoard(board, place))) {
      const other = standing.get(cellOf(board, at));
      if (!other) found.push({ command: { kind: "move", id, ...at }, at });
      else if (other.owner !== seat) found.push({ command: { kind: "attack", id, target: other.id }, at });
    }
    return { unit, choices: found };
  });
}

export function randomMove(seen: View, seat: number, board: Board, random: Random): string[] {
  return choices(seen, seat, board).flatMap((unit) =>
    unit.choices.length > 0 ? [makeCommand(random.pick(unit.choices).command)] : [],
  );
}
