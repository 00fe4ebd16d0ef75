import type { Color, Point, Scene, Shape, ViewContext } from "sky-arena/game";
import { drawCrowd, drawStones, type Figure, glyphOf, grassOpacity, onCircle, RESOURCE_COLORS } from "./draw-things.ts";
import { type Options, teamName } from "./options.ts";
import { FOOD, RESOURCES } from "./rules/tables.ts";
import type { Items } from "./rules/types.ts";
import { parseTileCode, RITUAL_STEPS, type ShownEggs, type ShownRitual, type Spectacle } from "./spectacle.ts";

type Note = NonNullable<Scene["notes"]>[number];

/** On a larger map a heap would be a blur. */
const MAX_TILES_WITH_HEAPS: number = 400;
/** A tile is one digit. */
const MAX_FOOD_SHOWN: number = 9;
const COMPASS: readonly string[] = ["", "north", "east", "south", "west"];

const teamColor = (team: number): Color => (team === -1 ? "gray" : team);
const count = (amount: number, thing: string): string => `${amount} ${thing}${amount === 1 ? "" : "s"}`;

function drawMeadow({ width, height }: Spectacle, floor: readonly Items[]): NonNullable<Scene["tiles"]> {
  const amounts = floor.map((items) => Math.min(items[FOOD] ?? 0, MAX_FOOD_SHOWN));
  const looks = [...new Set(amounts)].map((food) => {
    const title = `${food}${food === MAX_FOOD_SHOWN ? " or more" : ""} food`;
    const look = { color: "green", opacity: grassOpacity(food) } as const;
    return [food, food === 0 ? { ...look, glyph: "" } : { ...look, glyph: glyphOf("food", food), title }];
  });
  return {
    rows: Array.from({ length: height }, (_, y) => amounts.slice(y * width, (y + 1) * width).join("")),
    legend: Object.fromEntries(looks),
  };
}

function drawEggs([team, x, y, amount]: ShownEggs, options: Options): Shape[] {
  const outline = (scale: number): Point[] =>
    Array.from({ length: 16 }, (_, step): Point => {
      const [dx, dy] = onCircle({ x: 0, y: 0 }, scale, step / 16);
      return [x + dx * (0.78 + dy * 0.7), y + dy];
    });
  const title = `${count(amount, "egg")}${team === -1 ? "" : ` of ${teamName(options, team)}`}`;
  const color = teamColor(team);
  const label = amount > 1 ? { label: String(amount) } : {};
  return [
    { kind: "polygon", points: outline(0.22), color, glyph: "" },
    { kind: "polygon", points: outline(0.175), color: "white", glyph: "" },
    { kind: "circle", x, y: y + 0.02, size: amount > 1 ? 0.22 : 0.1, color, glyph: "()", title, ...label },
  ];
}

/** A sun, whose ring closes and whose rays light up as the ritual goes on. */
function drawRitual([x, y, level, progress]: ShownRitual): Shape[] {
  const centre = { x, y };
  const rays = Array.from({ length: RITUAL_STEPS }, (_, ray): Shape => {
    const turns = (ray + 0.5) / RITUAL_STEPS;
    const tip = onCircle(centre, ray % 2 === 0 ? 1.3 : 1.15, turns);
    const points = [onCircle(centre, 0.95, turns - 0.014), tip, onCircle(centre, 0.95, turns + 0.014)];
    return { kind: "polygon", points, color: "purple", opacity: ray < progress ? 0.95 : 0.45, glyph: "" };
  });
  const ring = Array.from({ length: 4 * progress + 1 }, (_, step) => onCircle(centre, 0.86, step / 4 / RITUAL_STEPS));
  const title = `Ritual from level ${level} to ${level + 1}`;
  return [
    { kind: "circle", x, y, size: 2.7, color: "purple", opacity: 0.1, glyph: "**" },
    { kind: "circle", x, y, size: 1.72, color: "purple", opacity: 0.22, glyph: "", title },
    { kind: "circle", x, y, size: 1.81, hollow: true, color: "purple", opacity: 0.4, glyph: "" },
    ...rays,
    { kind: "line", points: ring, size: 0.09, color: "purple", glyph: "" },
  ];
}

function drawPlayers({ players, width }: Spectacle, options: Options): Shape[] {
  const calls: Shape[] = [];
  const crowds = new Map<number, Figure[]>();
  for (const [id, team, x, y, facing, level, food, calling] of players.toSorted((a, b) => a[5] - b[5])) {
    const color = teamColor(team);
    const side = team === -1 ? "" : ` of ${teamName(options, team)}`;
    const title = `Player ${id}${side}: level ${level}, ${food} food, facing ${COMPASS[facing]}`;
    const crowd = crowds.get(y * width + x) ?? [];
    crowd.push({ color, facing, label: String(level), title });
    crowds.set(y * width + x, crowd);
    if (!calling) continue;
    calls.push(
      { kind: "circle", x, y, size: 1.2, hollow: true, color, opacity: 0.3, glyph: "" },
      { kind: "circle", x, y, size: 1.65, hollow: true, color, opacity: 0.13, glyph: "" },
    );
  }
  const figures = [...crowds].flatMap(([tile, crowd]) =>
    drawCrowd({ x: tile % width, y: Math.floor(tile / width) }, crowd),
  );
  return [...calls, ...figures];
}

function teamNote(view: Spectacle, team: number, options: Options): Note {
  const levels = view.players.filter((player) => player[1] === team).map((player) => player[5]);
  const eggs = view.eggs.reduce((sum, nest) => sum + (nest[0] === team ? nest[3] : 0), 0);
  const ranks = [...new Set(levels)]
    .sort((a, b) => b - a)
    .map((level) => `${levels.filter((other) => other === level).length}×L${level}`);
  const parts = [ranks.join(" ") || "no players", ...(eggs > 0 ? [count(eggs, "egg")] : [])];
  return { text: `${teamName(options, team)}: ${parts.join(", ")}`, color: team };
}

/** A terminal has little room for a ritual on the board. */
function timeNote({ time, rituals }: Spectacle, turn: number): Note {
  const places = rituals.slice(0, 3).map(([x, y]) => `(${x}, ${y})`);
  const where = places.length > 0 ? `, ${count(rituals.length, "ritual")}: ${places.join(" ")}` : "";
  return { text: `Time ${time ?? turn}${where}` };
}

export function draw(view: Spectacle, { options, players, turn }: ViewContext<Options>): Scene {
  const { width, height, winner } = view;
  const heaps = width * height <= MAX_TILES_WITH_HEAPS;
  const floor = view.floor.split(",").map((code) => (code === "" ? [] : parseTileCode(code)));
  const stones = floor.flatMap((items, tile) =>
    drawStones({ x: tile % width, y: Math.floor(tile / width) }, items, heaps),
  );
  return {
    width,
    height,
    tiles: drawMeadow(view, floor),
    shapes: [
      ...view.rituals.flatMap(drawRitual),
      ...stones,
      ...view.eggs.flatMap((nest) => drawEggs(nest, options)),
      ...drawPlayers(view, options),
    ],
    notes: [
      ...(winner === null ? [] : [{ text: `${teamName(options, winner)} wins`, color: winner }]),
      timeNote(view, turn),
      ...Array.from({ length: players }, (_, team) => teamNote(view, team, options)),
      ...RESOURCES.map((text, resource) => ({ text, color: RESOURCE_COLORS[resource] as Color })),
    ],
  };
}
