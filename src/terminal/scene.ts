import type { Scene } from "../game/scene.ts";
import { sceneProblem } from "../game/scene-check.ts";
import { type BoardLayout, renderBoard } from "./board.ts";
import { paint } from "./colour.ts";
import { displayWidth, fitLine } from "./width.ts";

export interface SceneSettings {
  color: boolean;
  /** The available space. No line is wider, and there are no more lines than this. */
  columns?: number;
  rows?: number;
}

type Note = NonNullable<Scene["notes"]>[number];

/** The default size, which is also the maximum. */
const MAX_COLUMNS: number = 400;
const MAX_ROWS: number = 200;
const GAP: string = "  ";
/** Notes go beside the board if they get this many columns there, or all that they need. */
const NOTE_COLUMNS: number = 28;

/** Square cells if they fit, else narrow ones, else several cells to a character. */
function layOut(scene: Scene, columns: number, rows: number): BoardLayout {
  const [width, height] = [Math.ceil(scene.width), Math.ceil(scene.height)];
  const scale = Math.max(1, Math.ceil(width / columns), Math.ceil(height / rows));
  const across = Math.ceil(width / scale);
  return { columns: across, rows: Math.ceil(height / scale), scale, cellWidth: 2 * across <= columns ? 2 : 1 };
}

function notesOf(scene: Scene): Note[] {
  const keys = (scene.controls ?? []).flatMap(({ key, label }): Note[] =>
    key ? [{ text: `[${key === " " ? "Space" : key}] ${label}` }] : [],
  );
  return [...(scene.notes ?? []), ...keys];
}

function noteLines(notes: Note[], columns: number, rows: number, color: boolean): string[] {
  const shown = notes.slice(0, rows);
  if (notes.length > rows && rows > 1) shown[rows - 1] = { text: `… ${notes.length - rows + 1} more`, color: "gray" };
  return shown.map((note) => paint(fitLine(note.text, columns), note.color, color));
}

function room(given: number | undefined, most: number): number {
  // A terminal that does not know its size reports 0.
  return given ? Math.max(1, Math.min(most, Math.floor(given))) : most;
}

/** Draws a scene as lines of text. The scene may be anything that an untrusted replay contains. */
export function renderScene(scene: Scene, { color, ...size }: SceneSettings): string[] {
  const [columns, rows] = [room(size.columns, MAX_COLUMNS), room(size.rows, MAX_ROWS)];
  const problem = sceneProblem(scene);
  if (problem) return [fitLine(`This scene cannot be drawn: ${problem}`, columns)];

  const notes = notesOf(scene);
  const widths = notes.slice(0, rows).map(({ text }) => displayWidth(fitLine(text, NOTE_COLUMNS)));
  const besideOf = (layout: BoardLayout): number => columns - layout.columns * layout.cellWidth - GAP.length;
  let layout = layOut(scene, columns, rows);
  // A board that is scaled down anyway leaves a line to say so.
  if (layout.scale > 1 && besideOf(layout) < NOTE_COLUMNS && rows > 1) layout = layOut(scene, columns, rows - 1);
  const board = renderBoard(scene, layout, color);
  if (!board.complete) notes.unshift({ text: "Too much to draw in full", color: "gray" });
  if (layout.scale > 1) notes.unshift({ text: `Scaled down 1:${layout.scale}`, color: "gray" });

  const needed = layout.scale > 1 || !board.complete ? NOTE_COLUMNS : Math.max(1, ...widths);
  if (besideOf(layout) < needed || layout.rows === 0) {
    const below = noteLines(notes, columns, rows - layout.rows, color);
    return [...board.lines, ...below].map((line) => line.trimEnd());
  }
  const beside = noteLines(notes, besideOf(layout), rows, color);
  const blank = " ".repeat(layout.columns * layout.cellWidth);
  return Array.from({ length: Math.max(layout.rows, beside.length) }, (_, row) =>
    `${board.lines[row] ?? blank}${GAP}${beside[row] ?? ""}`.trimEnd(),
  );
}
