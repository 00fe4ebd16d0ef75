import type { Control, Point, Scene, Shape } from "sky-arena/game";
import type { Place } from "./board.ts";
import { makeCommand } from "./command.ts";
import { crystals, soldier } from "./draw-pieces.ts";
import type { Settings } from "./options.ts";
import {
  type Choice,
  choices,
  type Resource,
  type Spectacle,
  spectatedResources,
  type UnitRow,
  type View,
} from "./views.ts";

type Army = Spectacle["armies"][number];

/** A piece is at least this share of the board's side, so that it shows from the back of a room. */
const PIECE_SHARE: number = 1 / 24;
/** Only on a board this small can single cells be told apart. */
const MOST_RULED_CELLS: number = 48;
/** With more resources than this, each is a plain mark on its own cell. */
const CROWD: number = 400;
/** A larger board is drawn to scale, since a scene has a limit. */
const LONGEST_SIDE: number = 10_000;

export function draw(spectacle: Spectacle, settings: Settings): Scene {
  return picture(spectacle.armies, spectatedResources(spectacle, settings), settings, spectacle.winner);
}

export function drawSeat(seen: View, seat: number, settings: Settings): Scene {
  const armies = seen.players
    .map(({ units }, owner) => ({
      seat: owner,
      ...(owner === seat && { name: "You" }),
      units: units.map(({ id, x, y, hp }): UnitRow => [id, x, y, hp, 0]),
    }))
    .filter(({ units }) => units.length > 0);
  const controls = choices(seen, seat, settings).flatMap(({ unit, choices: open }, index) =>
    open.map((choice) => control(choice, unit, index === 0)),
  );
  return { ...picture(armies, seen.resources, settings), controls };
}

function control({ command, at }: Choice, from: Place, hasKeys: boolean): Control {
  const way = at.y < from.y ? "Up" : at.y > from.y ? "Down" : at.x < from.x ? "Left" : "Right";
  const mines = command.kind === "mine";
  return {
    label: mines ? "Mine" : command.kind === "attack" ? `Attack ${command.target}` : way,
    move: makeCommand(command),
    group: `Unit ${command.id}`,
    area: { ...at, width: 1, height: 1 },
    ...(hasKeys && { key: mines ? "d" : `Arrow${way}` }),
  };
}

function picture(armies: Army[], resources: Resource[], settings: Settings, winner?: number): Scene {
  const side = Math.max(settings.boardX, settings.boardY);
  const scale = Math.ceil(side / LONGEST_SIDE);
  const size = Math.max(0.8, side * PIECE_SHARE);
  const crowded = resources.length > CROWD;
  return {
    width: Math.ceil(settings.boardX / scale),
    height: Math.ceil(settings.boardY / scale),
    shapes: [
      ...ground(settings),
      ...resources.flatMap((resource) => crystals(resource, crowded ? undefined : size, settings)),
      ...armies.flatMap(({ seat, units }) => units.flatMap((unit) => soldier(unit, seat, size, settings))),
    ].map((shape) => shrunk(shape, scale)),
    notes: [
      ...armies.map((army) => ({ text: progress(army, settings, army.seat === winner), color: army.seat })),
      { text: `Crystals to mine: ${resources.length}`, color: "purple" },
    ],
  };
}

function shrunk(shape: Shape, scale: number): Shape {
  if (scale === 1) return shape;
  if ("points" in shape) {
    const points = shape.points.map(([x, y]): Point => [x / scale, y / scale]);
    return shape.kind === "line" ? { ...shape, points, size: (shape.size ?? 1) / scale } : { ...shape, points };
  }
  return { ...shape, size: (shape.size ?? 1) / scale, x: Math.floor(shape.x / scale), y: Math.floor(shape.y / scale) };
}

function progress({ seat, name, units }: Army, { unitsToWin }: Settings, won: boolean): string {
  return `${name ?? `Player ${seat + 1}`}${won ? " wins" : ""}: ${units.length} of ${unitsToWin} units`;
}

function ground({ boardX, boardY }: Settings): Shape[] {
  const [right, bottom] = [boardX - 0.5, boardY - 0.5];
  const field: Shape = {
    kind: "polygon",
    points: [
      [-0.5, -0.5],
      [right, -0.5],
      [right, bottom],
      [-0.5, bottom],
    ],
    color: "sand",
    opacity: 0.6,
    glyph: "",
  };
  if (Math.max(boardX, boardY) > MOST_RULED_CELLS) return [field];
  const edges = (length: number): number[] => Array.from({ length: length - 1 }, (_, index) => index + 0.5);
  const line = (...points: Point[]): Shape => ({
    kind: "line",
    points,
    color: "ink",
    opacity: 0.07,
    size: 0.03,
    glyph: "",
  });
  return [
    field,
    ...edges(boardX).map((x) => line([x, -0.5], [x, bottom])),
    ...edges(boardY).map((y) => line([-0.5, y], [right, y])),
  ];
}
