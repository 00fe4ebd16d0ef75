import type { Color } from "../../game/scene.ts";
import type { Theme } from "../app/theme.ts";

type Shades = readonly [light: string, dark: string];

/** Based on Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness. */
const SEATS: readonly Shades[] = [
  ["#0072c6", "#3f9bf0"],
  ["#e68a00", "#ffa928"],
  ["#009e73", "#16b98b"],
  ["#cc79a7", "#f0a3cd"],
  ["#56c4e9", "#a0e6ff"],
  ["#b33f00", "#e0561a"],
  ["#d4c41c", "#f5ec6b"],
  ["#4b3a8f", "#8668d6"],
];

const NAMED: Record<Exclude<Color, number>, Shades> = {
  ground: ["#f4f6fa", "#141b2b"],
  ink: ["#172033", "#e8edf7"],
  gray: ["#8f9bb0", "#5b6883"],
  white: ["#ffffff", "#f4f6fa"],
  black: ["#1d2536", "#05080f"],
  red: ["#dc3545", "#f4606c"],
  orange: ["#f0741e", "#fb8c3c"],
  yellow: ["#f2c018", "#f8d347"],
  green: ["#35a455", "#4cc672"],
  teal: ["#14a3a3", "#2cc7c0"],
  blue: ["#2f62d9", "#4a7df0"],
  purple: ["#8b55d6", "#ad85f0"],
  pink: ["#e765a8", "#f38cc2"],
  brown: ["#a9774a", "#96693f"],
  water: ["#b4dcf3", "#12304e"],
  sand: ["#f1e3bf", "#6b6246"],
};

function shades(color: Color): Shades {
  if (typeof color !== "number") return Object.hasOwn(NAMED, color) ? NAMED[color] : NAMED.gray;
  const hue = Math.round(color * 137.5) % 360;
  return SEATS[color] ?? [`hsl(${hue} 55% 42%)`, `hsl(${hue} 60% 66%)`];
}

/** For a canvas, which knows nothing of themes. */
export const shade = (color: Color, theme: Theme): string => shades(color)[theme === "dark" ? 1 : 0];

/** A scene's colour, or a seat's, for a style. */
export const cssColor = (color: Color): string => `light-dark(${shades(color).join(", ")})`;

/** Dark or white, whichever reads better on `color`. */
export function inkOn(color: Color, theme: Theme): string {
  const background = shade(color, theme);
  if (!background.startsWith("#")) return theme === "dark" ? NAMED.black[0] : NAMED.white[0];
  const channel = (at: number): number => Number.parseInt(background.slice(at, at + 2), 16);
  return 0.3 * channel(1) + 0.59 * channel(3) + 0.11 * channel(5) > 140 ? NAMED.black[0] : NAMED.white[0];
}
