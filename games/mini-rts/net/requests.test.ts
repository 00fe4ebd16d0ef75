import fc from "fast-check";
import { expect, test } from "vitest";
import { makeCommand, parseCommand } from "../command.ts";
import { RequestReader } from "./requests.ts";

function read(...pieces: string[]) {
  const requests = [];
  const reader = new RequestReader((request) => requests.push(request));
  for (const piece of pieces) reader.push(piece);
  return requests;
}

test("j and q need no newline, and are plain letters inside a line", () => {
  expect(read("jqnjq\r\n?a1 2\nd3 4\nd3\r\r\n")).toEqual([
    { kind: "join" },
    { kind: "quit" },
    { kind: "name", name: "jq" },
    { kind: "attack", id: 1, target: 2 },
  ]);
});

test("a name has at most 255 characters", () => {
  const lengths = ["", "\r", "x", "\rx", "x\r"].map((end) => read(`n${"x".repeat(255)}${end}\n`)[0].name.length);
  expect(lengths).toEqual([255, 255, 0, 0, 0]);
});

test("how bytes are split makes no difference", () => {
  const piece = fc.constantFrom(..."jqnmad \r\n\n01\xff", "m1 2 3\n", "d4\r\n", "x".repeat(250));
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 40 }), (pieces) => {
      expect(read(...pieces.join(""))).toEqual(read(pieces.join("")));
    }),
    { seed: 1 },
  );
});

test("commands make a round trip", () => {
  fc.assert(
    fc.property(fc.nat(), fc.nat(), fc.nat(), (a, b, c) => {
      for (const line of [`m${a} ${b} ${c}`, `a${a} ${b}`, `d${a}`]) expect(makeCommand(parseCommand(line))).toBe(line);
    }),
    { seed: 1 },
  );
});
