import fc from "fast-check";
import { expect, test } from "vitest";
import { Decoder, WireFault } from "./decode.ts";
import { Encoder } from "./encode.ts";
import { measure } from "./measure.ts";
import { parseInterface } from "./parse.ts";
import { interfaceText, valuesOf } from "./testing/arbitraries.ts";
import { ACT, AUCTION, BID, encodeCalls, GREET, hex } from "./testing/index.ts";

const variants = (count: number) => Array.from({ length: count }, (_, tag) => `V${tag}`).join(",");
const KNOWN = `${AUCTION} type Narrow = enum { ${variants(255)} }; type Wide = enum { ${variants(256)} };`;
const typeOf = (text: string) => parseInterface(`${KNOWN} function f = () -> ${text};`).functions[2].result;

function encode(type, value) {
  const encoder = new Encoder();
  encoder.call(0, [{ name: "value", type }], [value]);
  return encoder.take().subarray(1);
}

function decode(type, bytes, limit = 1000) {
  const decoder = new Decoder(limit);
  decoder.push(bytes);
  return decoder.read(type);
}

const someTypes = fc.sample(interfaceText(10), { seed: 2, numRuns: 30 }).flatMap((text) => parseInterface(text).types);

test("calls and replies have the original's bytes", () => {
  const model = parseInterface(AUCTION);
  const seen = [
    { x: 1, y: 2 },
    { x: -1, y: 3 },
  ];
  expect(encodeCalls(model, [[0, ["Zé", 500, 10]]])).toEqual(GREET);
  expect(encodeCalls(model, [[1, ["Bold", seen, [0.5, -2]]]])).toEqual(ACT);
  expect(decode(typeOf("Order"), BID)).toEqual({ kind: "Bid", data: { at: seen[1], amount: 300 } });
});

test.each([
  ["i16", -2, "feff"],
  ["u32", 2 ** 32 - 2, "feffffff"],
  ["i32", -(2 ** 31), "00000080"],
  ["u64", 2n ** 63n + 1n, "0100000000000080"],
  ["i64", -2n, "feffffffffffffff"],
  ["f64", 1.5, "000000000000f83f"],
  ["[bool]", [true, false], "02000000 01 00"],
  ["Order", { kind: "Wait" }, "00"],
  ["Narrow", "V254", "fe"],
  ["Wide", "V255", "ff00"],
])("%s has its bytes", (type, value, bytes) => {
  expect(encode(typeOf(type), value)).toEqual(hex(bytes));
  expect(decode(typeOf(type), hex(bytes))).toEqual(value);
});

test("any non-zero byte is true, and broken UTF-8 is replaced", () => {
  expect(decode(typeOf("bool"), hex("7f"))).toBe(true);
  expect(decode(typeOf("str"), hex("02000000 41ff"))).toBe("A\ufffd");
});

test.each([
  ["u8", 256, "value is 256, but must be a whole number that fits u8."],
  ["i8", -129, "fits i8"],
  ["u32", -1, "fits u32"],
  ["i32", 2 ** 31, "fits i32"],
  ["u32", 2 ** 32, "fits u32"],
  ["i32", 1.5, "fits i32"],
  ["i32", "0", "fits i32"],
  ["u32", undefined, "fits u32"],
  ["u64", 1, "a bigint"],
  ["i64", 2n ** 63n, "fits i64"],
  ["bool", 1, "a boolean"],
  ["[u8; 2]", [1], "an array of 2"],
  ["Mood", "bold", 'a variant of Mood. Did you mean "Bold"?'],
  ["[Order]", [{ kind: "Wait" }, { kind: "Bid", data: { at: { x: 1 } } }], "value[1].data.at.y is undefined"],
])("%s refuses %s", (type, value, message) => {
  expect(() => encode(typeOf(type), value)).toThrow(message);
});

test.each([
  ["[u8]", "ffffffff", "output-limit", "an array of 4294967295 elements"],
  ["[Spot]", "f3010000", "output-limit", "an array of 499 elements"],
  ["str", "e5030000", "output-limit", "longer than 1000 bytes"],
  ["[str; 2]", `f4010000 ${"41".repeat(500)} f4010000`, "output-limit", "longer than"],
  ["Order", "02", "protocol-error", "has the tag 2, but Order has only the tags 0 to 1"],
  ["Wide", "0001", "protocol-error", "the tag 256"],
])("a bad %s is refused before the rest of it comes", (type, bytes, reason, message) => {
  expect(() => decode(typeOf(type), hex(bytes))).toThrow(
    expect.objectContaining({ reason, message: expect.stringContaining(message) }),
  );
});

test("the limit is for each reply, and may be used up", () => {
  const [decoder, type] = [new Decoder(7), typeOf("str")];
  decoder.push(hex("03000000 616263 03000000 646566"));
  expect([decoder.read(type), decoder.read(type)]).toEqual(["abc", "def"]);
});

test("a value comes back whatever pieces its bytes arrive in", () => {
  const typed = fc.constantFrom(...someTypes).chain((type) => fc.tuple(fc.constant(type), valuesOf(type)));
  fc.assert(
    fc.property(typed, fc.integer({ min: 1, max: 20 }), ([type, value], step) => {
      const bytes = encode(type, value);
      const decoder = new Decoder(bytes.length);
      const read = [];
      for (let at = 0; at < bytes.length; at += step) {
        decoder.push(bytes.subarray(at, at + step));
        read.push(decoder.read(type));
      }
      expect(read.pop()).toEqual(value);
      expect(read.every((early) => early === undefined) && decoder.unfinished).toBe(0);
      expect(bytes.length).toBeGreaterThanOrEqual(measure(type).leastBytes);
    }),
    { seed: 3, numRuns: 500 },
  );
});

test("any bytes are a value of the type, the beginning of one, or a fault", () => {
  const noise = fc.array(fc.oneof({ weight: 5, arbitrary: fc.constant(0) }, fc.nat(3), fc.nat(255)), {
    maxLength: 200,
    size: "max",
  });
  const outcomes = new Set();
  fc.assert(
    fc.property(fc.constantFrom(...someTypes), noise, (type, bytes) => {
      let value: unknown;
      try {
        value = decode(type, Buffer.from(bytes));
      } catch (error) {
        expect(error).toBeInstanceOf(WireFault);
        outcomes.add(error.reason);
        return;
      }
      outcomes.add(value === undefined ? "waits" : "value");
      if (value !== undefined) expect(decode(type, encode(type, value))).toEqual(value);
    }),
    { seed: 4, numRuns: 3000 },
  );
  expect([...outcomes].sort()).toEqual(["output-limit", "protocol-error", "value", "waits"]);
});
