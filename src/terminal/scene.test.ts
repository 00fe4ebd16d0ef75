import { stripVTControlCharacters } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { renderScene } from "./scene.ts";
import { displayWidth } from "./width.ts";

const plain = (scene, size = {}) => renderScene({ shapes: [], ...scene }, { color: false, ...size });

test("draws tiles and marks so that seats differ without colour", () => {
  const shapes = [
    { kind: "circle", x: 1, y: 0, color: 0 },
    { kind: "circle", x: 2, y: 0, color: 1 },
    { kind: "diamond", x: 3, y: 0, color: "red" },
    { kind: "arrow", x: 0, y: 1, color: 1, facing: "left" },
    { kind: "square", x: 1, y: 1, color: 0, label: "7" },
    { kind: "square", x: 1, y: 1, color: 1, opacity: 0.2 },
    { kind: "square", x: 2, y: 1, color: 0, glyph: "" },
    { kind: "square", x: 3, y: 1, color: 0, glyph: "🍎" },
    { kind: "text", x: 1.5, y: 2, color: "ink", text: "word" },
  ];
  const tiles = { rows: ["#"], legend: { "#": { color: "gray" } } };
  expect(plain({ width: 4, height: 3, tiles, shapes })).toEqual(["##(0(1<>", "<17 . 🍎", ". word."]);
});

test("draws lines, polygons and large figures", () => {
  const draw = (shape) => plain({ width: 3, height: 3, shapes: [{ color: "red", glyph: "x", ...shape }] });
  const points = JSON.parse("[[0,0],[2,2],[0,2]]");
  expect(draw({ kind: "line", points: points.slice(0, 2) })).toEqual(["x . .", ". x .", ". . x"]);
  expect(draw({ kind: "polygon", points })).toEqual(["x . .", "x x .", "x x x"]);
  expect(draw({ kind: "diamond", x: 1, y: 1, size: 3 })).toEqual([". x .", "x x x", ". x ."]);
  expect(draw({ kind: "square", x: 1, y: 1, size: 3, hollow: true })).toEqual(["x x x", "x . x", "x x x"]);
});

test("puts notes and keys beside the board, or below it", () => {
  const scene = { width: 2, height: 1, notes: [{ text: "a note" }], controls: [{ label: "go", move: 1, key: "g" }] };
  expect(plain(scene)).toEqual([". .   a note", "      [g] go"]);
  expect(plain(scene, { columns: 8 })).toEqual([". .", "a note", "[g] go"]);
});

test("narrows a large board, then scales it down and keeps its shapes", () => {
  const scene = { width: 40, height: 4, shapes: [{ kind: "circle", x: 39, y: 3, color: 1 }] };
  expect(plain(scene, { columns: 40 })[3]).toBe(`${".".repeat(39)}1`);
  expect(plain(scene, { columns: 20 })).toEqual([".".repeat(20), `${".".repeat(19)}1`, "Scaled down 1:2"]);
});

test.each([
  null,
  "scene",
  { width: 1e9, height: 1, shapes: [] },
  { width: 1, height: 1, shapes: [null] },
  { width: 1, height: 1, shapes: [{ kind: "circle", x: 0, y: 0, color: "constructor" }] },
  { width: 1, height: 1, shapes: Array(300_000).fill(0) },
])("refuses bad scene %#", (scene) => {
  expect(renderScene(scene, { color: true })).toEqual([expect.stringMatching(/^This scene cannot be drawn: /)]);
});

test("gives up on a scene that is too much work, and says so", () => {
  const shapes = Array(5000).fill({ kind: "circle", x: -1e5, y: 0, size: 1e6, hollow: true, color: 0 });
  expect(plain({ width: 100, height: 100, shapes })[0]).toContain("Too much to draw");
});

test("any scene stays within its room, and gives the terminal no command", () => {
  const text = fc.oneof(fc.string({ unit: "binary" }), fc.constantFrom("\x1b[2J", "日本", "\u009b", "a\nb", "👍"));
  const number = fc.oneof(fc.integer({ min: -2, max: 12 }), fc.double({ noNaN: true, noDefaultInfinity: true }));
  const shape = fc.record({
    kind: fc.constantFrom("square", "circle", "diamond", "arrow", "text", "line", "polygon"),
    color: fc.constantFrom(0, 9, "red", "ground"),
    facing: fc.constant("up"),
    glyph: fc.option(text, { nil: undefined }),
    points: fc.array(fc.tuple(number, number), { maxLength: 5 }),
    ...{ x: number, y: number, size: number, text },
  });
  const scene = fc.record({
    width: fc.nat(60),
    height: fc.nat(30),
    shapes: fc.array(shape),
    notes: fc.array(fc.record({ text })),
    tiles: fc.record({ rows: fc.array(text), legend: fc.constant({ "\x1b": { color: 1 }, 日: { color: 2 } }) }),
  });
  const side = fc.integer({ min: 1, max: 70 });
  const property = fc.property(scene, side, side, (scene, columns, rows) => {
    const lines = renderScene(scene, { color: false, columns, rows });
    expect(lines.length).toBeLessThanOrEqual(rows);
    expect(lines.join("")).not.toMatch(/\p{Cc}|cannot be drawn/u);
    expect(Math.max(...lines.map(displayWidth))).toBeLessThanOrEqual(columns);
    const coloured = renderScene(scene, { color: true, columns, rows });
    expect(coloured.map((line) => stripVTControlCharacters(line).trimEnd())).toEqual(lines);
  });
  fc.assert(property, { seed: 1 });
});
