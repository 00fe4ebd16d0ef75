import type { Color } from "../game/scene.ts";

/** Indexes into the 256-colour palette. */
export type Shade = number;

/**
 * The nearest shades to Okabe and Ito's palette for colour-blind readers, the most distinct first:
 * blue, orange, bluish green, reddish purple, sky blue, vermilion, yellow, and violet for their black.
 */
const SEATS: readonly Shade[] = [32, 214, 36, 175, 117, 166, 227, 98];

/** `ground` and `ink` are the terminal's own, so that light and dark themes both work. */
const NAMED: Record<Exclude<Color, number>, Shade | undefined> = {
  ground: undefined,
  ink: undefined,
  gray: 244,
  white: 255,
  black: 236,
  red: 160,
  orange: 208,
  yellow: 220,
  green: 34,
  teal: 37,
  blue: 26,
  purple: 134,
  pink: 211,
  brown: 130,
  water: 24,
  sand: 180,
};

const LIGHT: ReadonlySet<Shade> = new Set([214, 36, 175, 117, 227, 255, 208, 220, 34, 37, 211, 180]);

export interface Style {
  text?: Shade;
  background?: Shade;
  bold?: boolean;
}

/** Whether to colour what goes to `stream`. `FORCE_COLOR` outranks `NO_COLOR`, as it does in Node itself. */
export function wantsColor(
  stream: { isTTY?: boolean } = process.stdout,
  env: NodeJS.ProcessEnv = process.env,
): boolean {
  if (env.FORCE_COLOR !== undefined) return !["0", "false"].includes(env.FORCE_COLOR);
  return !env.NO_COLOR && env.TERM !== "dumb" && stream.isTTY === true;
}

export function shadeOf(color: Color | undefined): Shade | undefined {
  if (color === undefined) return undefined;
  return typeof color === "number" ? SEATS[color % SEATS.length] : NAMED[color];
}

/** Black or white, whichever can be read on `background`. */
export function readableOn(background: Shade): Shade {
  return LIGHT.has(background) ? 16 : 231;
}

export function styled(text: string, style: Style): string {
  const codes: string[] = [];
  if (style.bold) codes.push("1");
  if (style.text !== undefined) codes.push(`38;5;${style.text}`);
  if (style.background !== undefined) codes.push(`48;5;${style.background}`);
  return codes.length === 0 || text === "" ? text : `\x1b[${codes.join(";")}m${text}\x1b[0m`;
}

/** `text` in a seat's or a named colour, if colour is `enabled`. Untrusted text must be made printable first. */
export function paint(text: string, color: Color | undefined, enabled: boolean): string {
  return enabled ? styled(text, { text: shadeOf(color) }) : text;
}
