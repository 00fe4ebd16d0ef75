/**
 * A number is a seat's colour. Renderers choose the shades, to suit light and dark themes and colour-blind users.
 * `ground` is the board itself and `ink` is the colour of text on it.
 */
export type Color =
  | number
  | "ground"
  | "ink"
  | "gray"
  | "white"
  | "black"
  | "red"
  | "orange"
  | "yellow"
  | "green"
  | "teal"
  | "blue"
  | "purple"
  | "pink"
  | "brown"
  | "water"
  | "sand";

/** In cells from the top left. Whole numbers are the centres of cells. */
export type Point = [x: number, y: number];

interface Look {
  color: Color;
  /** From 0 to 1. Default: 1. */
  opacity?: number;
  /**
   * One or two characters that represent it in a terminal, where there may be no colour. `""` hides it in the terminal.
   */
  glyph?: string;
  /** A tooltip, shown when the pointer is over it. */
  title?: string;
}

/** Later shapes are drawn on top. `size` is the width in cells, 1 by default. */
export type Shape = Look &
  (
    | { kind: "square" | "circle" | "diamond"; x: number; y: number; size?: number; hollow?: boolean; label?: string }
    | { kind: "arrow"; x: number; y: number; size?: number; facing: "up" | "right" | "down" | "left"; label?: string }
    | { kind: "text"; x: number; y: number; size?: number; text: string }
    | { kind: "line"; points: Point[]; size?: number }
    | { kind: "polygon"; points: Point[] }
  );

export interface Area {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** An action that a human player can choose. */
export interface Control {
  label: string;
  /**
   * The move that it makes. With a `group`, it is one item of the move: the move is then the list of chosen items, at
   * most one from each group.
   */
  move: unknown;
  group?: string;
  /** A keyboard shortcut, written as in `KeyboardEvent.key`. */
  key?: string;
  /** Clicking one of these cells chooses this control. */
  area?: Area | undefined;
  /** One of these cells must be clicked first, such as the square of the piece that moves. */
  from?: Area | undefined;
}

/** A picture as plain JSON, for the terminal and the browser alike. */
export interface Scene {
  width: number;
  height: number;
  /**
   * The background: a string for each row, top first, and a legend that gives each character's appearance. Other
   * characters are bare ground.
   */
  tiles?: { rows: string[]; legend: Record<string, Look> };
  shapes: Shape[];
  /** Lines of text beside the board. */
  notes?: { text: string; color?: Color }[];
  /** Only in a seat's own scene. */
  controls?: Control[];
}
