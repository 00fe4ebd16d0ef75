import type { Control, Point, Scene, Shape } from "sky-arena/game";
import { COLUMNS, fours, openColumns, ROWS, type Spectacle, type View } from "./rules.ts";

const LETTERS: string = "XO";

export function draw({ board, last }: Spectacle): Scene {
  const [right, bottom] = [COLUMNS - 0.5, ROWS - 0.5];
  // biome-ignore format: a point list reads best on one line
  const frame: Point[] = [[-0.5, -0.5], [right, -0.5], [right, bottom], [-0.5, bottom]];
  const shapes: Shape[] = [{ kind: "polygon", points: frame, color: "gray", opacity: 0.35, glyph: "" }];
  const lines = fours(board);
  const inFour = new Set(
    lines.flatMap(([[x0, y0], [x1, y1]]) =>
      [0, 1, 2, 3].map((step) => `${x0 + (step * (x1 - x0)) / 3},${y0 + (step * (y1 - y0)) / 3}`),
    ),
  );
  for (const [y, cells] of board.entries()) {
    for (const [x, seat] of cells.entries()) {
      shapes.push({ kind: "circle", x, y, size: 0.84, color: "ground", glyph: "" });
      if (seat === null) continue;
      const mark = inFour.has(`${x},${y}`) ? "*" : last?.[0] === x && last[1] === y ? "<" : " ";
      shapes.push({ kind: "circle", x, y, size: 0.8, color: seat, glyph: LETTERS.charAt(seat) + mark });
      // The second seat's discs have a ring, so that colour is not all that tells them apart.
      if (seat === 1) shapes.push({ kind: "circle", x, y, size: 0.5, hollow: true, color: "ground", glyph: "" });
    }
  }
  if (last) shapes.push({ kind: "circle", x: last[0], y: last[1], size: 0.18, color: "ink", glyph: "" });
  for (const points of lines) shapes.push({ kind: "line", points, size: 0.12, color: "ink", glyph: "" });
  for (let x = 0; x < COLUMNS; x++) shapes.push({ kind: "text", x, y: ROWS, size: 0.5, text: `${x}`, color: "gray" });
  const notes = [0, 1].map((seat) => ({ text: `${LETTERS.charAt(seat)}: bot ${seat}`, color: seat }));
  return { width: COLUMNS, height: ROWS + 1, shapes, notes };
}

export function drawSeat({ board }: View, seat: number): Scene {
  const controls = openColumns(board).map(
    (column): Control => ({
      label: `Column ${column}`,
      move: column,
      key: `${column}`,
      area: { x: column, y: 0, width: 1, height: ROWS + 1 },
    }),
  );
  const notes = [
    { text: `You play the ${seat === 0 ? "plain" : "ringed"} discs (${LETTERS.charAt(seat)})`, color: seat },
  ];
  return { ...draw({ board, last: null }), notes, controls };
}
