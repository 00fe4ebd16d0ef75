import type { Color, Control, Point, Scene, Shape, ViewContext } from "sky-arena/game";
import { HANDS, type Hand, type Options, type View, wins } from "./rules.ts";

const WIDTH: number = 15;

// biome-ignore format: a point list reads best on one line
const ROCK: Point[] = [[-1.4, 0.3], [-0.9, -0.7], [0.1, -1.15], [0.95, -0.7], [1.4, 0.4], [1.05, 1.1], [-1.05, 1.1]];
// biome-ignore format: likewise
const SHEET: Point[] = [[-1.05, -1.3], [0.5, -1.3], [1.05, -0.75], [1.05, 1.3], [-1.05, 1.3]];

/** A hand's picture, about three cells across. */
function picture(hand: Hand, x: number, y: number, color: Color): Shape[] {
  const at = (...points: Point[]): Point[] => points.map(([dx, dy]): Point => [x + dx, y + dy]);
  const crease = (...points: Point[]): Shape => ({
    kind: "line",
    points: at(...points),
    size: 0.08,
    color: "ground",
    glyph: "",
  });
  if (hand === "rock") {
    return [{ kind: "polygon", points: at(...ROCK), color, glyph: "##" }, crease([0.1, -0.7], [0.4, 0], [0.9, 0.3])];
  }
  if (hand === "paper") {
    const writing = [-0.4, 0.1, 0.6].map((dy) => crease([-0.55, dy], [0.55, dy]));
    return [{ kind: "polygon", points: at(...SHEET), color, glyph: "==" }, ...writing];
  }
  return [-1, 1].flatMap((side): Shape[] => [
    {
      kind: "line",
      points: at([-side * 1.1, -1.2], [side * 0.55, 0.6]),
      size: 0.22,
      color,
      glyph: side > 0 ? "\\\\" : "//",
    },
    { kind: "circle", x: x + side * 0.75, y: y + 0.9, size: 0.75, hollow: true, color, glyph: "()" },
  ]);
}

/** There is no grid to show, so the terminal's dots are covered. */
function table(height: number): Pick<Scene, "width" | "height" | "tiles"> {
  const rows = Array<string>(height).fill(" ".repeat(WIDTH));
  return { width: WIDTH, height, tiles: { rows, legend: { " ": { color: "ground", glyph: " " } } } };
}

function card(seat: number, own: Hand | null, other: Hand | null, played: boolean): Shape[] {
  const x = seat === 0 ? 3 : 11;
  const won = wins(own, other);
  const shapes: Shape[] = [{ kind: "square", x, y: 3, size: 5.6, color: seat, opacity: won ? 0.25 : 0.08, glyph: "" }];
  if (own) shapes.push(...picture(own, x, 3, seat));
  else shapes.push({ kind: "text", x, y: 3, size: 2, text: played ? "-" : "?", color: seat });
  if (played) shapes.push({ kind: "text", x, y: 5, size: 0.7, text: own ?? "no move", color: "ink" });
  if (won) shapes.push({ kind: "text", x, y: 1, size: 0.7, text: "wins", color: "ink" });
  return shapes;
}

export function draw({ last }: View, { turn, options }: ViewContext<Options>): Scene {
  const [first, second] = last ?? [null, null];
  return {
    ...table(7),
    shapes: [
      ...card(0, first, second, last !== null),
      { kind: "text", x: 7, y: 3, size: 0.8, text: "vs", color: "gray" },
      ...card(1, second, first, last !== null),
    ],
    notes: [{ text: `Round ${turn} of ${options.rounds}` }],
  };
}

export function drawSeat(view: View, seat: number, context: ViewContext<Options>): Scene {
  const { shapes, notes = [] } = draw(view, context);
  const controls = HANDS.map((hand, index): Control => {
    const x = 2 + 5 * index;
    shapes.push(...picture(hand, x, 9, seat), { kind: "text", x, y: 11, size: 0.6, text: hand, color: "ink" });
    return { label: hand, move: hand, key: hand.charAt(0), area: { x: x - 2, y: 7, width: 5, height: 5 } };
  });
  notes.push({ text: `You are on the ${seat === 0 ? "left" : "right"}`, color: seat });
  return { ...table(12), shapes, notes, controls };
}
