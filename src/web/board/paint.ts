import type { Point, Scene, Shape } from "../../game/scene.ts";
import type { Theme } from "../app/theme.ts";
import { inkOn, shade } from "./palette.ts";

const FONT: string = 'Inter, system-ui, "Segoe UI", Roboto, sans-serif';
const QUARTER_TURNS = { up: 0, right: 1, down: 2, left: 3 } as const;
const ARROW: readonly Point[] = [
  [0, -0.5],
  [0.44, 0.45],
  [0, 0.24],
  [-0.44, 0.45],
];
const DIAMOND: readonly Point[] = [
  [0, -0.5],
  [0.5, 0],
  [0, 0.5],
  [-0.5, 0],
];

interface PaintContext {
  pen: CanvasRenderingContext2D;
  /** Canvas pixels per cell. */
  cell: number;
  theme: Theme;
}

function paintTiles({ pen, cell, theme }: PaintContext, { rows, legend }: NonNullable<Scene["tiles"]>): void {
  // Edges on whole pixels leave no seams between neighbours.
  const edge = (index: number): number => Math.round(index * cell);
  for (const [y, row] of rows.entries()) {
    const characters = [...row];
    for (let x = 0, end = 1; x < characters.length; x = end++) {
      while (characters[end] === characters[x]) end++;
      const look = legend[characters[x] ?? ""];
      if (!look) continue;
      pen.globalAlpha = look.opacity ?? 1;
      pen.fillStyle = shade(look.color, theme);
      pen.fillRect(edge(x), edge(y), edge(end) - edge(x), edge(y + 1) - edge(y));
    }
  }
}

function paintGrid({ pen, cell, theme }: PaintContext, { width, height }: Scene): void {
  pen.globalAlpha = 0.06;
  pen.fillStyle = shade("ink", theme);
  for (let x = 1; x < width; x++) pen.fillRect(Math.round(x * cell), 0, 1, height * cell);
  for (let y = 1; y < height; y++) pen.fillRect(0, Math.round(y * cell), width * cell, 1);
}

function write(pen: CanvasRenderingContext2D, text: string, size: number, room?: number): void {
  pen.font = `600 ${size}px ${FONT}`;
  pen.fillText(text, 0, size * 0.36, room);
}

function traceCorners(
  pen: CanvasRenderingContext2D,
  corners: readonly Point[],
  quarterTurns: number,
  size: number,
): void {
  for (let [x, y] of corners) {
    for (let turn = 0; turn < quarterTurns; turn++) [x, y] = [-y, x];
    pen.lineTo(x * size, y * size);
  }
  pen.closePath();
}

function paintPath({ pen, cell }: PaintContext, shape: Extract<Shape, { points: Point[] }>): void {
  pen.resetTransform();
  for (const [x, y] of shape.points) pen.lineTo((x + 0.5) * cell, (y + 0.5) * cell);
  if (shape.kind === "polygon") pen.fill();
  else {
    pen.lineWidth = Math.max(1, (shape.size ?? 1) * cell);
    const [first] = shape.points;
    if (first && shape.points.every(([x, y]) => x === first[0] && y === first[1])) {
      // A browser draws nothing for a line of no length.
      pen.arc((first[0] + 0.5) * cell, (first[1] + 0.5) * cell, pen.lineWidth / 2, 0, 2 * Math.PI);
      pen.fill();
    } else pen.stroke();
  }
}

function paintPiece({ pen, cell, theme }: PaintContext, shape: Exclude<Shape, { points: Point[] }>): void {
  pen.setTransform(1, 0, 0, 1, (shape.x + 0.5) * cell, (shape.y + 0.5) * cell);
  const size = (shape.size ?? 1) * cell;
  if (shape.kind === "text") {
    write(pen, shape.text, size * 0.7);
    return;
  }
  const hollow = shape.kind !== "arrow" && shape.hollow;
  pen.lineWidth = Math.max(1, Math.min(size * 0.14, cell * 0.09));
  const width = Math.max(0, hollow ? size - pen.lineWidth : size);
  if (shape.kind === "circle") pen.arc(0, 0, width / 2, 0, 2 * Math.PI);
  else if (shape.kind === "square") pen.roundRect(-width / 2, -width / 2, width, width, Math.min(width, cell) * 0.16);
  else if (shape.kind === "arrow") traceCorners(pen, ARROW, QUARTER_TURNS[shape.facing], width);
  else traceCorners(pen, DIAMOND, 0, width);
  if (hollow) pen.stroke();
  else pen.fill();
  if (!shape.label || size < 9) return;
  const faint = hollow || pen.globalAlpha < 0.6;
  pen.globalAlpha = 1;
  pen.fillStyle = faint ? shade("ink", theme) : inkOn(shape.color, theme);
  const room = size * (shape.kind === "square" || shape.kind === "circle" ? 0.8 : 0.6);
  write(pen, shape.label, room * ([...shape.label].length > 2 ? 0.52 : 0.68), room);
}

/** Fills the whole canvas with the scene. */
export function paint(canvas: HTMLCanvasElement, scene: Scene, theme: Theme): void {
  const pen = canvas.getContext("2d");
  if (!pen) return;
  const paintContext: PaintContext = { pen, cell: canvas.width / scene.width, theme };
  pen.resetTransform();
  pen.globalAlpha = 1;
  pen.lineCap = pen.lineJoin = "round";
  pen.textAlign = "center";
  pen.fillStyle = shade("ground", theme);
  pen.fillRect(0, 0, canvas.width, canvas.height);
  if (scene.tiles) paintTiles(paintContext, scene.tiles);
  const hasFloor = Object.values(scene.tiles?.legend ?? {}).some(({ color }) => color !== "ground");
  if (hasFloor && paintContext.cell >= 10) paintGrid(paintContext, scene);
  for (const shape of scene.shapes) {
    pen.globalAlpha = shape.opacity ?? 1;
    pen.fillStyle = pen.strokeStyle = shade(shape.color, theme);
    pen.beginPath();
    if (shape.kind === "line" || shape.kind === "polygon") paintPath(paintContext, shape);
    else paintPiece(paintContext, shape);
  }
}

/** The titles of what lies at a point, topmost first. */
export function titlesAt(scene: Scene, [x, y]: Point): string[] {
  const titles = scene.shapes
    .filter((shape) => "x" in shape && Math.max(Math.abs(shape.x - x), Math.abs(shape.y - y)) <= (shape.size ?? 1) / 2)
    .map((shape) => shape.title)
    .reverse();
  titles.push(scene.tiles?.legend[[...(scene.tiles.rows[Math.round(y)] ?? "")][Math.round(x)] ?? ""]?.title);
  return [...new Set(titles.filter((title) => typeof title === "string"))].slice(0, 8);
}
