import type { Scene, Shape } from "../game/scene.ts";
import { Canvas } from "./canvas.ts";
import { type Shade, shadeOf } from "./colour.ts";
import { coveredCells, type Grid, onGrid } from "./coverage.ts";
import { type Character, characters, displayWidth, fitLine } from "./width.ts";

export interface BoardLayout extends Grid {
  /** Terminal columns for each cell. Two make it about square. */
  cellWidth: 1 | 2;
}

type Look = Pick<Shape, "color" | "opacity" | "glyph">;

interface Brush {
  glyph: Character[];
  text?: Shade;
  background?: Shade;
}

/** Steps of drawing after which a scene's further shapes are left out. */
const MAX_WORK: number = 1_000_000;
/** Anything fainter than this is a tint: it hides nothing that is solid. */
const FAINT: number = 0.5;
const LONGEST_TEXT: number = 200;
const SPACE: Character = { text: " ", width: 1 };

const MARKS: Record<string, string> = {
  square: "[]",
  circle: "()",
  diamond: "<>",
  line: "++",
  polygon: "::",
  up: "/\\",
  down: "\\/",
  left: "<-",
  right: "->",
};

const isFaint = (look: Look): boolean => (look.opacity ?? 1) < FAINT;
const isShown = (look: Look): boolean => look.glyph !== "" && (look.opacity ?? 1) > 0;

/** Without a glyph of its own, a shape shows its label, or its kind and its seat, so that it needs no colour. */
function glyphOf(shape: Shape, cellWidth: number): string {
  const own = shape.glyph ?? ("label" in shape ? shape.label : undefined);
  if (typeof own === "string" && own !== "") return own;
  const mark = MARKS[shape.kind === "arrow" ? shape.facing : shape.kind] ?? "";
  if (typeof shape.color !== "number" && (shape.kind !== "arrow" || cellWidth === 2)) return mark;
  const sign = shape.kind === "arrow" ? { up: "^", down: "v", left: "<", right: ">" }[shape.facing] : mark.charAt(0);
  if (typeof shape.color !== "number") return sign;
  const seat = (shape.color % 36).toString(36);
  return cellWidth === 2 ? sign + seat : seat;
}

function brush(look: Look, glyph: string, solid: boolean, cellWidth: number): Brush {
  const fitted: Character[] = [];
  let room = cellWidth;
  const text = fitLine(glyph, 8);
  for (const character of characters(cellWidth === 1 ? text.trim() : text)) {
    if (character.width > room && fitted.length > 0) break;
    fitted.push(character.width > room ? { text: "*", width: 1 } : character);
    room -= Math.min(room, character.width);
  }
  while (room-- > 0) fitted.push(SPACE);
  const shade = shadeOf(look.color);
  return solid && !isFaint(look) ? { glyph: fitted, background: shade } : { glyph: fitted, text: shade };
}

function drawFloor(canvas: Canvas, { tiles }: Scene, { columns, rows, scale, cellWidth }: BoardLayout): void {
  const bare = brush({ color: "gray" }, ".", false, cellWidth);
  const brushes = new Map<string | undefined, Brush>();
  for (const [key, look] of Object.entries(tiles?.legend ?? {})) {
    if (!isShown(look)) continue;
    const glyph = look.glyph ?? (look.color === "ground" ? "." : key);
    // A wall of `#` should have no gaps; a letter or digit twice would read as something else.
    const isPattern = glyph.length === 1 && /[^\p{L}\p{N}.]/u.test(glyph);
    const isBare = look.color === "ground" && look.glyph === undefined;
    brushes.set(key, isBare ? bare : brush(look, isPattern ? glyph + glyph : glyph, true, cellWidth));
  }
  for (let y = 0; y < rows; y++) {
    const keys = Array.from(tiles?.rows[y * scale]?.slice(0, 2 * columns * scale) ?? "");
    for (let x = 0; x < columns; x++) {
      const { glyph, text, background } = brushes.get(keys[x * scale]) ?? bare;
      canvas.write(x * cellWidth, y, glyph, text, background);
    }
  }
}

function drawText(canvas: Canvas, shape: Shape & { kind: "text" }, layout: BoardLayout): number {
  const text = fitLine(shape.glyph ?? shape.text, LONGEST_TEXT);
  const [x, y] = onGrid([shape.x, shape.y], layout);
  const column = Math.floor((x + 0.5) * layout.cellWidth - displayWidth(text) / 2 + 0.25);
  canvas.write(column, Math.round(y), characters(text), shadeOf(shape.color));
  return text.length;
}

/** A line for each row of the layout, all of one width. `complete` is false if the scene was too much to draw. */
export function renderBoard(scene: Scene, layout: BoardLayout, color: boolean): { lines: string[]; complete: boolean } {
  const { columns, rows, cellWidth } = layout;
  const canvas = new Canvas(columns * cellWidth, rows);
  drawFloor(canvas, scene, layout);
  const taken = new Set<number>();
  let work = 0;
  for (const shape of scene.shapes.filter(isShown)) {
    if (work > MAX_WORK) break;
    work += 10;
    if (shape.kind === "text") {
      work += drawText(canvas, shape, layout) + Math.min((shape.glyph ?? shape.text).length, 20 * LONGEST_TEXT);
      continue;
    }
    const solid = shape.kind === "polygon" || (shape.kind === "square" && !shape.hollow);
    const { glyph, text, background } = brush(shape, glyphOf(shape, cellWidth), solid, cellWidth);
    const faint = isFaint(shape);
    for (const cell of coveredCells(shape, layout)) {
      if (++work > MAX_WORK) break;
      if (!cell || cell[0] < 0 || cell[0] >= columns) continue;
      const [x, y] = cell;
      if (faint && taken.has(y * columns + x)) continue;
      if (!faint) taken.add(y * columns + x);
      canvas.write(x * cellWidth, y, glyph, text, background);
    }
  }
  return { lines: canvas.lines(color), complete: work <= MAX_WORK };
}
