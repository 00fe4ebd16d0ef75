import { expect, test } from "vitest";
import { readFlags, readNumber, readPort, readWholeNumber } from "./flags.ts";

const KINDS = { "-p": "value", "-n": "list", "--help": "switch", "--password": "value" } as const;
const read = (line: string) => readFlags(line.split(" "), KINDS);

test("flags come in any order", () => {
  expect(read("first -n a b -p -5 second --password=-x=y --help -n c")).toEqual({
    flags: { "-n": ["a", "b", "c"], "-p": "-5", "--password": "-x=y", "--help": true },
    words: ["first", "second"],
  });
});

test.each([
  ["--pasword x", 'Unknown flag --pasword. Did you mean "--password"?'],
  ["-z", "Unknown flag -z."],
  ["-p", "-p needs a value."],
  ["-p -n a", "-p needs a value."],
  ["-n -p 1", "-n needs at least one value."],
  ["--help=1", "--help takes no value."],
])("%s is refused", (line, message) => expect(() => read(line)).toThrow(message));

test("numbers are read as people write them, and refused with their range", () => {
  expect([readWholeNumber("n", " +7 ", 1), readNumber("n", "0,5", 0, 1), readPort("n", "0")]).toEqual([7, 0.5, 0]);
  for (const text of ["", "0x10", "1e3", "1.5", "65536", "-1", "9".repeat(400)]) {
    expect(() => readPort("-p", text)).toThrow("-p must be a whole number from 0 to 65535, not ");
  }
  expect(() => readNumber("chance", "NaN", 0, 1)).toThrow('chance must be a number from 0 to 1, not "NaN".');
});
