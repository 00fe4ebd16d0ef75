// The figures on the board. Each is `size` cells wide, and a terminal shows one glyph for it.
import type { Color, Point, Shape } from "sky-arena/game";
import type { Place } from "./board.ts";
import type { Settings } from "./options.ts";
import { type Resource, UNIT_ACTIONS, type UnitRow } from "./views.ts";

/** Points are given in sizes from the figure's centre. */
function pen(at: Place, size: number): (...coordinates: number[]) => Point[] {
  const round = (value: number): number => Math.round(value * 100) / 100;
  return (...coordinates) =>
    coordinates.flatMap((x, index): Point[] =>
      index % 2 ? [] : [[round(at.x + x * size), round(at.y + (coordinates[index + 1] ?? 0) * size)]],
    );
}

const stroke = (points: Point[], color: Color, size: number): Shape => ({
  kind: "line",
  points,
  color,
  size,
  glyph: "",
});

/** Three shards, which sink as they are mined. Without a `size`, a plain mark on the resource's own cell. */
export function crystals({ x, y, hp }: Resource, size: number | undefined, { resourceHp }: Settings): Shape[] {
  const mark = { kind: "diamond", x, y, color: "purple", glyph: "*" } as const;
  if (size === undefined) return [mark];
  const at = pen({ x, y }, size * 0.8);
  const height = 0.3 + 0.7 * (hp / resourceHp);
  const shard = (foot: number, lean: number, tall: number, opacity: number): Shape => {
    const [tip, shoulder] = [0.4 - tall * height, 0.4 - 0.7 * tall * height];
    const points = at(
      foot - 0.1,
      0.4,
      foot + 0.7 * lean - 0.16,
      shoulder,
      foot + lean,
      tip,
      foot + 0.7 * lean + 0.16,
      shoulder,
      foot + 0.1,
      0.4,
    );
    return { kind: "polygon", points, color: "purple", opacity, glyph: "" };
  };
  const title = `Resource at ${x}, ${y}: ${hp} hp`;
  return [
    shard(-0.16, -0.28, 0.62, 0.5),
    shard(0.16, 0.28, 0.7, 0.5),
    shard(0, 0, 1, 0.8),
    { ...mark, size: size / 2, opacity: 0.05, title },
  ];
}

/** A figure in its seat's colour, with a sword or a pick while it uses one, and a health bar once it is hurt. */
export function soldier([id, x, y, hp, deed]: UnitRow, seat: number, size: number, { unitHp }: Settings): Shape[] {
  const at = pen({ x, y }, size);
  const body = (color: Color, extra: number): Shape[] => [
    stroke(at(-0.12, 0.3, 0, 0.08, 0.12, 0.3, -0.12, 0.3), color, (0.34 + extra) * size),
    { kind: "circle", x, y: y - 0.27 * size, size: (0.42 + extra) * size, color, glyph: "" },
  ];
  const sword = [
    stroke(at(0.3, 0.2, 0.75, -0.45), "red", 0.11 * size),
    stroke(at(0.26, -0.06, 0.54, 0.14), "red", 0.09 * size),
  ];
  const pick = [
    stroke(at(0.28, 0.25, 0.62, -0.28), "brown", 0.09 * size),
    stroke(at(0.36, -0.38, 0.64, -0.32, 0.8, -0.08), "ink", 0.09 * size),
  ];
  const health = [
    stroke(at(-0.4, -0.68, 0.4, -0.68), "gray", 0.12 * size),
    stroke(at(-0.4, -0.68, 0.8 * (hp / unitHp) - 0.4, -0.68), "red", 0.12 * size),
  ];
  const title = `Unit ${id} at ${x}, ${y}: ${hp} hp`;
  return [
    ...body("ground", 0.12),
    ...body(seat, 0),
    ...(UNIT_ACTIONS[deed] === "attack" ? sword : UNIT_ACTIONS[deed] === "mine" ? pick : []),
    ...(hp < unitHp ? health : []),
    {
      kind: "circle",
      x,
      y,
      size: size / 2,
      color: seat,
      opacity: 0.05,
      glyph: String.fromCharCode(65 + (seat % 26)),
      title,
    },
  ];
}
