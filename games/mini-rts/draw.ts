import type { Control, Point, Scene, Shape } from "sky-arena/game";
import type { Place } from "./board.ts";
import { makeCommand } from "./command.ts";
import type { Settings } from "./options.ts";
import {
  type Choice,
  choices,
  DEEDS,
  type Resource,
  type Spectacle,
  spectatedResources,
  type UnitRow,
  type View,
} from "./views.ts";

type Army = Spectacle["armies"][number];

/** A piece is at least this share of the board's side, so that it shows from the back of a room. */
const PIECE_SHARE: number = 1 / 56;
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
  const size = Math.max(0.8, (side / scale) * PIECE_SHARE);
  const crowded = resources.length > CROWD;
  return {
    width: Math.ceil(settings.boardX / scale),
    height: Math.ceil(settings.boardY / scale),
    shapes: [
      ...grid(settings),
      ...armies.flatMap(territory),
      ...resources.flatMap((resource) => crystal(resource, crowded ? undefined : size, settings)),
      ...armies.flatMap(({ seat, units }) => units.flatMap((unit) => piece(unit, seat, size, settings))),
    ].map((shape) => shrunk(shape, scale)),
    notes: [
      ...armies.map((army) => ({ text: progress(army, settings, army.seat === winner), color: army.seat })),
      { text: `Resources: ${resources.length}` },
    ],
  };
}

function shrunk(shape: Shape, scale: number): Shape {
  if (scale === 1) return shape;
  if ("points" in shape) return { ...shape, points: shape.points.map(([x, y]) => [x / scale, y / scale]) };
  return { ...shape, x: Math.floor(shape.x / scale), y: Math.floor(shape.y / scale) };
}

function progress({ seat, name, units }: Army, { unitsToWin }: Settings, won: boolean): string {
  return `${name ?? `Player ${seat + 1}`}${won ? " wins" : ""}: ${units.length} of ${unitsToWin} units`;
}

/** A line between all cells of a small board, and between blocks of them on a large one. */
function grid({ boardX, boardY }: Settings): Shape[] {
  const side = Math.max(boardX, boardY);
  const block = side <= 48 ? 1 : 2 ** Math.ceil(Math.log2(side / 24));
  const look = {
    kind: "line",
    color: "ink",
    opacity: 0.07,
    size: Math.min(side, LONGEST_SIDE) / 900,
    glyph: "",
  } as const;
  const edges = (length: number): number[] =>
    Array.from({ length: Math.ceil(length / block) - 1 }, (_, index) => (index + 1) * block - 0.5);
  const line = (...points: Point[]): Shape => ({ ...look, points });
  return [
    ...edges(boardX).map((x) => line([x, -0.5], [x, boardY - 0.5])),
    ...edges(boardY).map((y) => line([-0.5, y], [boardX - 0.5, y])),
  ];
}

/** The land that an army spans, as a tint. */
function territory({ seat, units }: Army): Shape[] {
  const points = hull(units.map(([, x, y]) => [x, y]));
  return points.length < 3 ? [] : [{ kind: "polygon", points, color: seat, opacity: 0.09, glyph: "" }];
}

/** The convex hull, by Andrew's monotone chain. */
function hull(points: Point[]): Point[] {
  const turnsLeft = ([ax, ay]: Point, [bx, by]: Point, [cx, cy]: Point): boolean =>
    (bx - ax) * (cy - ay) > (by - ay) * (cx - ax);
  const half = (ordered: Point[]): Point[] => {
    const chain: Point[] = [];
    for (const point of ordered) {
      while (chain.length > 1 && !turnsLeft(chain.at(-2) as Point, chain.at(-1) as Point, point)) chain.pop();
      chain.push(point);
    }
    return chain.slice(0, -1);
  };
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  return [...half(sorted), ...half(sorted.toReversed())];
}

/** An outline whose filling shrinks as it is mined. */
function crystal({ x, y, hp }: Resource, size: number | undefined, { resourceHp }: Settings): Shape[] {
  const look = { kind: "diamond", x, y, color: "purple" } as const;
  if (size === undefined) return [{ ...look, glyph: "*" }];
  const title = `Resource at ${x}, ${y}: ${hp} hp`;
  return [
    { ...look, size: size * 1.2, hollow: true, glyph: "" },
    { ...look, size: size * 1.2 * Math.sqrt(hp / resourceHp), glyph: "*", title },
  ];
}

/** A ring whose filling shrinks with its health, in a glow that tells what it is doing. */
function piece([id, x, y, hp, deed]: UnitRow, seat: number, size: number, { unitHp }: Settings): Shape[] {
  const look = { kind: "circle", x, y, color: seat, glyph: "" } as const;
  const did = DEEDS[deed];
  const glow: Shape =
    did === "attack" || did === "mine"
      ? { ...look, color: did === "attack" ? "red" : "purple", size: size * 2.1, opacity: 0.4 }
      : { ...look, size: size * 1.6, opacity: 0.18 };
  const title = `Unit ${id} at ${x}, ${y}: ${hp} hp`;
  const glyph = String.fromCharCode(65 + (seat % 26));
  return [glow, { ...look, size, hollow: true }, { ...look, size: size * Math.sqrt(hp / unitHp), glyph, title }];
}
