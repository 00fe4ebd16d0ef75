/**
 * A number is a seat's colour. Renderers choose the shades, for light and dark and for colour-blind eyes.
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
  /** From 0 to 1; 1 if left out. */
  opacity?: number;
  /** One or two characters that stand for it in a terminal, where there may be no colour. `""` leaves it out there. */
  glyph?: string;
  /** Shown when a person points at it. */
  title?: string;
}

/** Later shapes lie on top. `size` is the width in cells, 1 if left out. */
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

/** Something that a person in a seat may do. */
export interface Control {
  label: string;
  /** With a `group`, one item of the move: the move is then the list of what was chosen, at most one from each group. */
  move: unknown;
  group?: string;
  /** As in `KeyboardEvent.key`. */
  key?: string;
  /** Cells that a click chooses it on. */
  area?: Area | undefined;
  /** Cells to be clicked before those, such as the square of the piece that moves. */
  from?: Area | undefined;
}

/** A picture as plain JSON, for the terminal and the browser alike. */
export interface Scene {
  width: number;
  height: number;
  /** The floor: a text for each row, top first, and a look for each character. Other characters are bare ground. */
  tiles?: { rows: string[]; legend: Record<string, Look> };
  shapes: Shape[];
  /** Lines of text beside the board. */
  notes?: { text: string; color?: Color }[];
  /** Only in a seat's own scene. */
  controls?: Control[];
}
