import type { Color, Point, Scene, Shape, ViewContext } from "sky-arena/game";
import type { Options } from "./options.ts";
import { fireCellAt } from "./rules/spiral.ts";
import { configOf, placeOf, reachOf, STEPS } from "./rules/world.ts";
import type { Spectacle, UnitRow } from "./spectacle.ts";

type Look = Pick<Shape, "color" | "opacity" | "glyph" | "title">;
type Moment = ViewContext<Options>;

/** How many ticks ahead the fire and a bomb's blast are announced. */
const WARNING_TICKS: number = 10;

/** The floor is a faint chessboard of `.` and `,`. */
const LEGEND: Record<string, Look> = {
  ",": { color: "gray", opacity: 0.08, glyph: "" },
  F: { color: "red", opacity: 0.85, glyph: "^^", title: "fire" },
};

const PICKUPS: Record<string, Look & { label: string }> = {
  "+": { color: "green", label: "+", glyph: "+", title: "ammunition" },
  "*": { color: "pink", label: "✦", glyph: "*", title: "wider blast" },
  "~": { color: "teal", label: "❄", glyph: "~", title: "freeze" },
};

/** Decoration, which a terminal does not show. */
const trim = (color: Color, opacity: number = 1): Look => ({ color, opacity, glyph: "" });

/** Points given as x, y, x, y, ... around a centre. */
function around(x: number, y: number, offsets: number[], scale: number = 1): Point[] {
  const at = (centre: number, index: number): number =>
    Math.round((centre + (offsets[index] ?? 0) * scale) * 100) / 100;
  return Array.from({ length: offsets.length / 2 }, (_, index) => [at(x, 2 * index), at(y, 2 * index + 1)]);
}

const FLAME: number[] = [0, -0.4, 0.14, -0.1, 0.25, -0.2, 0.32, 0.15, 0.18, 0.36, -0.18, 0.36, -0.32, 0.15, -0.2, -0.1];
const BOULDER: number[] = [-0.2, -0.44, 0.24, -0.42, 0.46, -0.1, 0.4, 0.3, 0.16, 0.45, -0.3, 0.42, -0.46, 0.02];
const BURST: number[] = Array.from({ length: 16 }, (_, index) => {
  const [radius, angle] = [index % 2 === 0 ? 0.5 : 0.26, (index * Math.PI) / 8];
  return [radius * Math.cos(angle), radius * Math.sin(angle)];
}).flat();

function drawCell(letter: string, x: number, y: number, tick: number): Shape[] {
  const pickup = PICKUPS[letter];
  if (pickup) {
    return [
      { kind: "circle", x, y, size: 0.9, ...trim(pickup.color, 0.25) },
      { kind: "diamond", x, y, size: 0.76, ...pickup },
    ];
  }
  if (letter === "m") {
    return [
      { kind: "square", x, y, size: 0.96, color: "gray", glyph: "##", title: "metal" },
      { kind: "square", x, y, size: 0.6, ...trim("black", 0.16) },
    ];
  }
  if (letter === "w") {
    const brace = around(x, y, [-1, -1, 1, -1, 1, 1, -1, 1, -1, -1, 1, 1], 0.28);
    return [
      { kind: "square", x, y, size: 0.86, color: "brown", glyph: "[]", title: "wood" },
      { kind: "line", points: brace, size: 0.07, ...trim("sand", 0.55) },
    ];
  }
  if (letter === "F") {
    const flicker = 0.85 + 0.08 * ((x * 2 + y + Math.floor(tick / 3)) % 3);
    return [
      { kind: "polygon", points: around(x, y, FLAME, flicker), ...trim("orange") },
      { kind: "polygon", points: around(x, y + 0.14, FLAME, flicker / 2), ...trim("yellow") },
    ];
  }
  const hp = Number(letter);
  if (!(hp > 0)) return [];
  const gems = around(x, y, [-0.17, 0.13, 0.17, 0.13, 0, -0.16].slice(0, 2 * hp));
  return [
    { kind: "circle", x, y, size: 0.5, color: "purple", opacity: 0.75, glyph: `o${hp}`, title: `ore, ${hp} hp` },
    {
      kind: "polygon",
      points: around(x, y, BOULDER, 0.76 + 0.08 * hp),
      ...trim("purple", 0.75),
      title: `ore, ${hp} hp`,
    },
    ...gems.map(([gemX, gemY]): Shape => ({ kind: "diamond", x: gemX, y: gemY, size: 0.24, ...trim("white", 0.7) })),
  ];
}

/** The cells that the fire reaches next, and those in range of a bomb that is about to explode. */
function drawWarnings({ rows, bombs }: Spectacle, { options, turn }: Moment): Shape[] {
  const world = { width: options.map_width, height: options.map_height, config: configOf(options) };
  const shapes: Shape[] = [];
  const warn = (x: number, y: number, color: Color, ticks: number): number =>
    shapes.push({ kind: "square", x, y, ...trim(color, 0.45 - (0.35 * ticks) / WARNING_TICKS) });
  for (let ticks = 1; ticks <= WARNING_TICKS; ticks++) {
    const cell = fireCellAt(world, turn + ticks);
    if (cell === undefined) continue;
    const [x, y] = placeOf(world, cell);
    warn(x, world.height - 1 - y, "red", ticks);
  }
  for (const [x, y, , , expires, diameter] of bombs) {
    if (expires - turn > WARNING_TICKS) continue;
    warn(x, y, "yellow", expires - turn);
    for (const [dx, dy] of Object.values(STEPS)) {
      for (let far = 1; far <= reachOf(diameter) && rows[y + dy * far]?.[x + dx * far] === "."; far++) {
        warn(x + dx * far, y + dy * far, "yellow", expires - turn);
      }
    }
  }
  return shapes;
}

function drawBlast([x, y, expires]: Spectacle["blasts"][number], { options, turn }: Moment): Shape[] {
  const heat = Math.min(1, (expires - turn) / Math.max(1, options.blast_duration_ticks));
  return [
    { kind: "square", x, y, color: "orange", opacity: 0.6 + 0.35 * heat, glyph: "><", title: "blast" },
    { kind: "polygon", points: around(x, y, BURST, 0.55 + 0.5 * heat), ...trim("yellow") },
    { kind: "circle", x, y, size: 0.1 + 0.3 * heat, ...trim("white", 0.9) },
  ];
}

function drawBomb([x, y, seat, , expires, diameter, unit]: Spectacle["bombs"][number], turn: number): Shape[] {
  const left = expires - turn;
  const size = left <= WARNING_TICKS && left % 2 === 0 ? 0.84 : 0.74;
  const title = `bomb of ${unit}, blast diameter ${diameter}, explodes on tick ${expires}`;
  return [
    { kind: "line", points: around(x, y, [0.15, -0.2, 0.34, -0.38]), size: 0.09, ...trim("gray") },
    { kind: "circle", x, y, size, color: seat, glyph: "()", title },
    { kind: "circle", x, y, size: size - 0.14, ...trim("black"), title, label: String(left) },
    { kind: "diamond", x: x + 0.36, y: y - 0.38, size: turn % 2 === 0 ? 0.26 : 0.18, ...trim("yellow") },
  ];
}

const isFrozen = (stunned: number, turn: number): boolean => stunned > 0 && stunned >= turn;

function describe([, , , id, hp, bombs, diameter, , stunned]: UnitRow, turn: number): string {
  if (hp <= 0) return `${id}  dead`;
  const health = hp <= 5 ? "♥".repeat(hp) : `♥×${hp}`;
  const ammunition = bombs < 1000 ? `  bombs ${bombs}` : "";
  return `${id}  ${health}${ammunition}  blast ${diameter}${isFrozen(stunned, turn) ? "  frozen" : ""}`;
}

function drawUnit(unit: UnitRow, { options, turn }: Moment): Shape[] {
  const [x, y, seat, id, hp, , , invulnerable, stunned] = unit;
  const title = describe(unit, turn);
  if (hp <= 0) return [{ kind: "circle", x, y, size: 0.74, color: seat, opacity: 0.55, label: "✕", glyph: "x", title }];
  const shapes: Shape[] = [
    { kind: "circle", x, y, size: 0.94, ...trim("white") },
    { kind: "circle", x, y, size: 0.82, color: seat, label: id, glyph: id.toUpperCase(), title },
  ];
  if (isFrozen(stunned, turn)) shapes.push({ kind: "square", x, y, ...trim("teal", 0.5) });
  if (invulnerable > turn) shapes.push({ kind: "circle", x, y, size: 1.2, hollow: true, ...trim("yellow") });
  const bar = (share: number): Point[] => around(x, y, [-0.3, 0.42, -0.3 + 0.6 * share, 0.42]);
  shapes.push(
    { kind: "line", points: bar(1), size: 0.16, ...trim("black") },
    { kind: "line", points: bar(hp / options.initial_hp), size: 0.1, ...trim(hp === 1 ? "red" : "green") },
  );
  return shapes;
}

export function draw(spectacle: Spectacle, moment: Moment): Scene {
  const { rows, units, bombs, blasts } = spectacle;
  const { options, turn } = moment;
  const untilFire = options.game_duration_ticks - turn;
  const floor = rows.map((row, y) => row.replace(/[^F]/g, (_, x: number) => ((x + y) % 2 === 0 ? "." : ",")));
  return {
    width: options.map_width,
    height: options.map_height,
    tiles: { rows: floor, legend: LEGEND },
    shapes: [
      ...rows.flatMap((row, y) => [...row].flatMap((letter, x) => drawCell(letter, x, y, turn))),
      ...drawWarnings(spectacle, moment),
      ...blasts.flatMap((blast) => drawBlast(blast, moment)),
      ...bombs.flatMap((bomb) => drawBomb(bomb, turn)),
      ...units.flatMap((unit) => drawUnit(unit, moment)),
      // A unit hides the bomb that it stands on.
      ...bombs
        .filter(([x, y]) => units.some((unit) => unit[0] === x && unit[1] === y))
        .map(([x, y]): Shape => ({ kind: "circle", x: x + 0.33, y: y - 0.33, size: 0.34, ...trim("black") })),
    ],
    notes: [
      untilFire > 0 ? { text: `Fire in ${untilFire}` } : { text: "The fire closes in", color: "red" },
      ...units
        .toSorted((one, other) => one[2] - other[2])
        .map((unit) => ({ text: describe(unit, turn), color: unit[2] })),
    ],
  };
}
