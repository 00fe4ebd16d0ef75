import { stripVTControlCharacters } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { paint, wantsColor } from "./colour.ts";
import { type Column, renderTable } from "./table.ts";
import { displayWidth } from "./width.ts";

const COLUMNS: Column[] = [{ title: "bot" }, { title: "score", align: "right" }, { title: "status", optional: true }];

test.each([
  ["abc", 3],
  ["½ ±1…", 5],
  ["±\u0301", 1],
  ["日本語", 6],
  ["한글", 4],
  ["e\u0301", 1],
  ["👍", 2],
  ["👩‍👩‍👧", 2],
  ["❤️", 2],
  ["a\u200bb", 2],
])("%s fills %i columns", (text, width) => expect(displayWidth(text)).toBe(width));

test("aligns wide characters and shows escapes", () => {
  const rows = [
    ["日本", 12, "won"],
    ["a\x1b[2J\n", -3],
  ];
  expect(renderTable(COLUMNS, rows)).toEqual([
    "bot        score  status",
    "日本          12  won",
    "a\\x1b[2J      -3",
  ]);
});

test("drops optional columns and cuts text, but not numbers", () => {
  const rows = [["a-very-long-name-indeed", 1234567, "finished"]];
  expect(renderTable(COLUMNS, rows, { columns: 17 })).toEqual(["bot         score", "a-very-…  1234567"]);
});

test("never passes the width, and colour changes no layout", () => {
  const cell = fc.string({ unit: "binary" }).map((text) => ({ text: `${text}.`, color: 1 }));
  const rows = fc.array(fc.tuple(cell, fc.integer(), cell), { maxLength: 4 });
  const property = fc.property(rows, fc.integer({ min: 1, max: 60 }), (rows, columns) => {
    const plain = renderTable(COLUMNS, rows, { columns });
    for (const line of plain) expect(displayWidth(line)).toBeLessThanOrEqual(columns);
    expect(renderTable(COLUMNS, rows, { columns, color: true }).map(stripVTControlCharacters)).toEqual(plain);
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  [true, {}, true],
  [false, {}, false],
  [true, { NO_COLOR: "1" }, false],
  [true, { NO_COLOR: "" }, true],
  [true, { TERM: "dumb" }, false],
  [false, { FORCE_COLOR: "1" }, true],
  [true, { FORCE_COLOR: "0" }, false],
])("terminal %s with %j: colour %s", (isTTY, env, wanted) => expect(wantsColor({ isTTY }, env)).toBe(wanted));

test("eight seats have eight colours", () => {
  expect(new Set([0, 1, 2, 3, 4, 5, 6, 7].map((seat) => paint("x", seat, true))).size).toBe(8);
  expect(paint("x", 0, false)).toBe("x");
});
