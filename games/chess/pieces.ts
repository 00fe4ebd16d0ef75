// The pieces as outlines, in hundredths of a square from its centre. A part is a list of numbers: two for a corner,
// and four for a curve, with its control point first.
import type { Color, Point, Shape } from "sky-arena/game";

type Part = readonly (readonly number[])[];

const CURVE_STEPS: number = 5;

function trace(part: Part): Point[] {
  const points: Point[] = [];
  for (const [a = 0, b = 0, x, y] of part) {
    const [fromX, fromY] = points.at(-1) ?? [a, b];
    if (x === undefined || y === undefined) points.push([a, b]);
    else {
      for (let step = 1; step <= CURVE_STEPS; step++) {
        const t = step / CURVE_STEPS;
        const along = (from: number, via: number, to: number): number =>
          (1 - t) ** 2 * from + 2 * t * (1 - t) * via + t ** 2 * to;
        points.push([along(fromX, a, x), along(fromY, b, y)]);
      }
    }
  }
  return points;
}

/** A whole outline from its right half, which runs from top to bottom. */
function turned(half: Part): Point[] {
  const right = trace(half);
  return [...right, ...right.toReversed().map(([x, y]): Point => [-x, y])];
}

function ball(x: number, y: number, radius: number): Point[] {
  const corners = radius > 6 ? 20 : 10;
  return Array.from({ length: corners }, (_, corner): Point => {
    const angle = (2 * Math.PI * corner) / corners;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });
}

// biome-ignore format: outlines read best a part to a line
const foot = (width: number): Point[] => turned([[width - 7, 28], [width, 29, width, 38]]);
// biome-ignore format: as above
const band = (width: number, y: number): Point[] => turned([[width - 2, y - 3], [width + 2, y, width - 2, y + 3]]);

/** By letter: filled parts from back to front, and lines that are drawn on them. */
// biome-ignore format: as above
const DESIGNS: Record<string, { parts: Point[][]; marks?: Point[][] }> = {
  p: { parts: [turned([[6, -4], [6, 18, 17, 29]]), band(15, -3), ball(0, -17, 12), foot(24)] },
  r: {
    parts: [
      turned([[15, -13], [15, 12, 20, 29]]),
      turned([[6, -33], [6, -25], [13, -25], [13, -33], [24, -33], [24, -18], [16, -11]]),
      foot(29),
    ],
  },
  n: {
    parts: [
      trace([
        [-19, 29], [-18, 14, -6, 6], [0, 1, -1, -6], [-7, -1, -15, 0], [-19, 7, -24, 7], [-34, 4, -32, -4],
        [-24, -14, -21, -22], [-18, -27, -13, -29], [-14, -39], [-5, -31], [0, -38], [3, -30], [29, -24, 24, 29],
      ]),
      foot(29),
    ],
    marks: [[[-14, -19], [-13, -20]], trace([[7, -22], [19, -12, 17, 20]])],
  },
  b: {
    parts: [
      turned([[8, 10], [8, 22, 17, 29]]),
      turned([[0, -31], [19, -17, 18, -4], [17, 5, 10, 10]]),
      band(17, 11), ball(0, -35, 5), foot(27),
    ],
    marks: [[[8, -19], [0, -6]]],
  },
  q: {
    parts: [
      turned([[0, -31], [7, -2], [17, -27], [18, 0], [33, -18], [24, 6, 19, 19], [21, 29]]),
      ball(0, -34, 5), ball(18, -30, 5), ball(-18, -30, 5), ball(34, -21, 5), ball(-34, -21, 5),
      band(22, 19), foot(29),
    ],
  },
  k: {
    parts: [
      turned([[3, -43], [3, -37], [9, -37], [9, -31], [3, -31], [3, -20]]),
      turned([[0, -6], [10, -20, 23, -17], [36, -12, 31, 1], [27, 10, 19, 19], [21, 29]]),
      turned([[0, -24], [10, -22, 8, -10], [5, 3, 2, 18]]),
      band(22, 19), foot(29),
    ],
  },
};

/** `letter` is as in a FEN. */
export function drawPiece(letter: string, x: number, y: number): Shape[] {
  const { parts = [], marks = [] } = DESIGNS[letter.toLowerCase()] ?? {};
  const isWhite = letter < "a";
  const place = (points: Point[]): Point[] =>
    points.map(([across, down]) => [
      Math.round(x * 1000 + across * 10) / 1000,
      Math.round(y * 1000 + down * 10) / 1000,
    ]);
  const stroke = (points: Point[], color: Color, size: number, opacity: number = 1): Shape => {
    return { kind: "line", points, size, color, opacity, glyph: "" };
  };
  const shapes = parts.map(place).flatMap((points): Shape[] => {
    const outline = [...points, points[0] as Point];
    const body: Shape = { kind: "polygon", points, color: isWhite ? "white" : "black", glyph: "" };
    // A black piece gets a lighter body, or its parts would run together.
    const sheen: Shape[] = isWhite ? [] : [{ ...body, color: "white", opacity: 0.16 }];
    return [body, ...sheen, stroke(outline, "black", 0.028)];
  });
  return [...shapes, ...marks.map((mark) => stroke(place(mark), isWhite ? "black" : "white", 0.03, isWhite ? 1 : 0.7))];
}
