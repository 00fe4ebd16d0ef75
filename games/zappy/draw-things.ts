// The things on a tile, for the spectator's picture and a seat's alike.
import type { Color, Point, Shape } from "sky-arena/game";
import type { Facing, Position } from "./rules/geometry.ts";
import { FOOD, RESOURCES } from "./rules/tables.ts";
import type { Items } from "./rules/types.ts";

export const RESOURCE_COLORS: readonly Color[] = ["green", "gray", "teal", "yellow", "pink", "red", "purple"];

/**
 * Stones lie in a row along a tile's lower edge, most common first, so that each can be identified without its colour.
 */
const STONE_ROW: { left: number; step: number; y: number } = { left: -0.375, step: 0.15, y: 0.38 };
/** A larger heap looks no larger. */
const MAX_IN_HEAP: number = 3;

/** Scenes are sent and stored as JSON, where long fractions take space. */
const short = (value: number): number => Math.round(value * 1000) / 1000;

/** `turns` count clockwise from north. */
export function onCircle({ x, y }: Position, radius: number, turns: number): Point {
  return [short(x + radius * Math.sin(2 * Math.PI * turns)), short(y - radius * Math.cos(2 * Math.PI * turns))];
}

export const glyphOf = (name: string, count: number): string =>
  `${name[0]}${count > 9 ? "+" : count > 1 ? count : " "}`;

/** Food is grass: the more there is, the greener the tile. */
export const grassOpacity = (food: number): number => short(0.05 + 0.13 * Math.min(food, MAX_IN_HEAP));

/** Small and faint, so that the players stand out. A terminal has room only for the rarest, which comes last. */
export function drawStones({ x, y }: Position, items: Items, heaps: boolean): Shape[] {
  return items.flatMap((count, resource) => {
    if (count === 0 || resource === FOOD) return [];
    const name = RESOURCES[resource] as string;
    return Array.from(
      { length: heaps ? Math.min(count, MAX_IN_HEAP) : 1 },
      (_, layer): Shape => ({
        kind: "square",
        x: short(x + STONE_ROW.left + (resource - 1) * STONE_ROW.step),
        y: short(y + STONE_ROW.y - layer * STONE_ROW.step),
        size: 0.125,
        color: RESOURCE_COLORS[resource] as Color,
        opacity: 0.7,
        glyph: glyphOf(name, count),
        title: `${count} ${name}`,
      }),
    );
  });
}

export interface Figure {
  color: Color;
  facing: Facing;
  label: string;
  title: string;
}

const SIGNS: Record<Facing, string> = { 1: "^", 2: ">", 3: "v", 4: "<" };

/** A disc that bears the level, with a beak that points where the player faces. */
function drawFigure(at: Position, size: number, { color, facing, label, title }: Figure): Shape[] {
  const turns = (facing - 1) / 4;
  const beak = (scale: number): Point[] => [
    onCircle(at, size * scale * 0.8, turns),
    onCircle(at, size * scale * 0.5, turns + 0.14),
    onCircle(at, size * scale * 0.5, turns - 0.14),
  ];
  return [
    { kind: "polygon", points: beak(1.14), color: "ground", glyph: "" },
    { kind: "circle", ...at, size: short(size * 1.14), color: "ground", glyph: "" },
    { kind: "polygon", points: beak(1), color, glyph: "" },
    { kind: "circle", ...at, size, color, label, glyph: `${label}${SIGNS[facing]}`, title },
  ];
}

/** Players who share a tile stand in a ring. A terminal shows the last. */
export function drawCrowd(tile: Position, figures: Figure[]): Shape[] {
  const crowd = figures.length;
  const size = crowd === 1 ? 0.62 : crowd === 2 ? 0.42 : crowd <= 4 ? 0.37 : crowd <= 7 ? 0.31 : 0.25;
  const radius = crowd === 1 ? 0 : short(0.47 - size * 0.55);
  return figures.flatMap((figure, index) => {
    const [x, y] = onCircle(tile, radius, (index + 0.5) / crowd);
    return drawFigure({ x, y }, size, figure);
  });
}
