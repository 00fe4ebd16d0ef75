import fc from "fast-check";
import { expect, test } from "vitest";
import { readableJson } from "./json.tsx";

test("readable JSON is still the same JSON", () => {
  fc.assert(
    fc.property(fc.jsonValue(), (value) => {
      expect(JSON.stringify(JSON.parse(readableJson(value)))).toBe(JSON.stringify(value));
    }),
    { seed: 1 },
  );
});

test("a grid looks like a grid", () => {
  const view = JSON.parse('{"grid":[[0,1],[1,0]],"head":{"row":1,"col":0}}');
  expect(readableJson(view)).toBe('{\n  "grid": [\n    [0,1],\n    [1,0]\n  ],\n  "head": {"row":1,"col":0}\n}');
});
