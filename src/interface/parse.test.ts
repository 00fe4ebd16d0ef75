import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../base/errors.ts";
import { BOT_LANGUAGES } from "./generate.ts";
import { parseInterface } from "./parse.ts";
import { interfaceText } from "./testing/arbitraries.ts";
import { AUCTION } from "./testing/index.ts";

const repeat = (count: number, make: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => make(at)).join("");

function complaint(text: string) {
  try {
    parseInterface(text, "a.game");
    return undefined;
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error.message;
  }
}

test("names resolve to their declarations", () => {
  const { types, functions } = parseInterface(AUCTION);
  const [coins, spot, mood, order] = types;
  expect(coins).toEqual({ kind: "alias", name: "Coins", target: { kind: "builtin", name: "u16" } });
  expect([mood.plain, order.plain]).toEqual([true, false]);
  expect(order.variants[1].fields[0].type).toBe(spot);
  expect(functions.map(({ name, result }) => [name, result])).toEqual([
    ["greet", undefined],
    ["act", order],
  ]);
  expect(functions[1].parameters.map(({ type }) => type)).toEqual([
    mood,
    { kind: "array", element: spot, length: undefined },
    { kind: "array", element: { kind: "builtin", name: "f32" }, length: 2 },
  ]);
});

test("comments, spaces and trailing commas change nothing", () => {
  const loose = `\ufeff${AUCTION.replaceAll(" }", ",}").replaceAll(")", ",)").replaceAll("\n", " // é;\r\n").replaceAll("= ", "=\u00a0\t")}//`;
  expect(parseInterface(loose)).toEqual(parseInterface(AUCTION));
  expect(parseInterface(AUCTION.replace(/(?<!type|function)\s/g, ""))).toEqual(parseInterface(AUCTION));
});

test("a mistake is shown in its line", () => {
  expect(complaint("type Spot = u8;\n\tfunction go = (to: spot);\n")).toBe(
    'a.game:2:21: There is no type "spot". Did you mean "Spot"?\n   function go = (to: spot);\n                      ^',
  );
});

test.each([
  ["", "1:1: The file declares no"],
  ["type A = struct { x: u8 }\ntype B = A;", '1:26: Expected ";" to end the declaration of "A"'],
  ["Type A = u8;", '1:1: Expected "type" or "function", but found "Type". Did you mean "type"?'],
  ["type A = U8;", '1:10: There is no type "U8". Did you mean "u8"?'],
  ["type A = Struct { x: u8 };", 'Did you mean "struct"?'],
  ["type A = long;", "The built-in ones are u8, u16"],
  ["type A = struct { x: u8 y: u8 };", '1:25: Expected "," or "}", but found "y"'],
  ["type A = [u8;\n", "1:14: Expected the array's length, but the file ends"],
  ["# note", '1:1: "#" is not allowed here. A comment starts with //'],
  ["function f = () → u8;", '1:17: "→" (U+2192) is not allowed here. The arrow'],
  ["type Café = u8;", '1:9: "é" (U+00E9) is not allowed here. A name is made of'],
  ["type A = \x1b[2J;", '"\\x1b" (U+001B) is not allowed here.\n  type A = \\x1b[2J;'],
  ["type A = struct { next: [A] };", '1:26: "A" is used in its own declaration'],
  ["type A = B;\ntype B = A;", '1:10: "B" is declared further down'],
  ["function f = (a: A);\ntype A = u8;", '1:18: "A" is declared further down'],
  ["type A = u8;\ntype A = u8;", '2:6: "A" is declared twice'],
  ["type A = u8;\nfunction A = ();", '2:10: "A" is declared twice'],
  ["type A = struct { x: u8, x: u8 };", '1:26: "x" is declared twice'],
  ["type A = enum { X, X { a: u8 } };", '1:20: "X" is declared twice'],
  ["function f = (a: u8, a: u8);", '1:22: "a" is declared twice'],
  ["type A = struct { type: u8 };", '1:19: "type" is a reserved word'],
  ["type str = u8;", '1:6: "str" is a reserved word'],
  ["type A = struct { __proto__: u8 };", "1:19: A name cannot start with __"],
  ["type A = struct {};", "1:6: A struct needs at least one field"],
  ["type A = enum {};", "1:6: An enum needs at least one variant"],
  ["type A = [u8; 00];", "1:15: An array's length must be at least 1"],
  ["function f = (a: struct { x: u8 });", "1:18: This struct needs a name"],
  ["function f = () -> [enum { X }];", "1:21: This enum needs a name"],
])("refuses %j", (text, message) => {
  expect(complaint(text)).toContain(message);
});

test.each([
  ["functions", 256, (count) => repeat(count, (at) => `function call${at} = ();`), "at most 256 functions"],
  ["variants", 65_535, (count) => `type E = enum { ${repeat(count, (at) => `V${at},`)} };`, "at most 65535 variants"],
  ["brackets", 32, (count) => `function f = () -> ${"[".repeat(count)}u8${"]".repeat(count)};`, "at most 32 deep"],
  ["aliases", 32, (count) => repeat(count, (at) => `type T${at} = ${at ? `T${at - 1}` : "u8"};`), "at most 32 deep"],
  ["fixed bytes", 1024, (count) => `type T = [[u8; 1024]; ${count}];`, "more than 1 MB"],
  ["letters", 100, (count) => `type ${"x".repeat(count)} = u8;`, "at most 100 characters"],
  [
    "doublings",
    11,
    (count) => `type T0 = u8;${repeat(count, (at) => `type T${at + 1} = struct { a: [T${at}], b: [T${at}] };`)}`,
    "more than 4096 fields",
  ],
  ["characters", 2 ** 20, (count) => "type T = u8;".padEnd(count), "more than 1048576 characters"],
])("%s are taken up to %i", (_what, most, make, message) => {
  expect(complaint(make(most))).toBeUndefined();
  expect(complaint(make(most + 1))).toContain(message);
});

test("a huge mistake gets a short message", () => {
  for (const text of [
    `type A = ${"[".repeat(1e6)}`,
    `type A = ${"x".repeat(1e6)};`,
    `type A = [u8; ${"9".repeat(1e6)}];`,
  ]) {
    expect(complaint(text).length).toBeLessThan(500);
  }
});

test("any text is refused at a place in it, or can be generated from", () => {
  const pieces = fc.constantFrom(..."type function struct enum = ; : , ( ) { } [ ] -> // \n 0 3 u8 str A B".split(" "));
  const edit = fc.tuple(fc.nat(), fc.nat(3), fc.oneof(pieces, fc.string({ unit: "binary", maxLength: 2 })));
  const damaged = fc.tuple(
    fc.constantFrom(...fc.sample(interfaceText(4), { seed: 1, numRuns: 20 })),
    fc.array(edit, { maxLength: 3 }),
  );
  let accepted = 0;
  fc.assert(
    fc.property(damaged, ([whole, edits]) => {
      const parts = whole.split(/\b/);
      for (const [at, cut, piece] of edits) parts.splice(at % parts.length, cut, piece);
      const text = parts.join("");
      const message = complaint(text);
      if (message === undefined) {
        accepted++;
        for (const language of Object.values(BOT_LANGUAGES)) language.support(parseInterface(text));
        return;
      }
      const [, line, column] = /^a\.game:(\d+):(\d+): .+\n {2}.*\n +\^$/.exec(message);
      expect(Number(column)).toBeLessThanOrEqual(text.split("\n")[line - 1].length + 1);
    }),
    { seed: 1, numRuns: 1500 },
  );
  expect(accepted).toBeGreaterThan(150);
  expect(accepted).toBeLessThan(1000);
});
