import { expect, test } from "vitest";
import { parseConfig } from "./config.ts";
import { makeGreeting } from "./messages.ts";

test("an empty file gives the published defaults", () => {
  const settings = parseConfig(" \n", "c");
  expect(makeGreeting(settings)).toBe(
    "c200 16 256 256 50 25 100 100 10 abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_\n",
  );
  expect(settings).toMatchObject({ maxResourceSpawn: 1, resourceChance: 0.1 });
});

test("any white space parts names and values, and the last duplicate wins", () => {
  const text = "millis 5 boardX\n\n\t9\u00a0\nmillis 7\nresourceChance 0,5 allowedNameCharacters #=ab";
  expect(parseConfig(text, "c")).toMatchObject({
    millis: 7,
    boardX: 9,
    resourceChance: 0.5,
    allowedNameCharacters: "#=ab",
  });
});

test.each([
  ["\nMillis 5", 'c:2: unknown name "Millis". Did you mean "millis"?'],
  ["max_players 5", 'Did you mean "maxPlayers"?'],
  ["hosted 1", "The names are millis, maxPlayers"],
  ["millis fast", 'c:1: millis must be a whole number from 1 to 2147483647, not "fast".'],
  ["millis 100 ms", "Write numbers without a unit."],
  ["unitsToWin 1", "unitsToWin must be a whole number from 2"],
  ["resourceChance 2", "resourceChance must be a number from 0 to 1"],
  ["millis\nboardX 4", "c:1: millis has no value."],
  ["boardX 4\nboardY", "c:2: boardY has no value."],
  ["# fast\nmillis 5", "cannot have comments"],
  ["millis=5", "Write plain pairs"],
  ['{"millis": 5}', "no JSON"],
  ["allowedNameCharacters a;b", "without space, comma or semicolon"],
  ["\x1b[2J 1", '"\\x1b[2J"'],
])("%j is refused", (text, message) => expect(() => parseConfig(text, "c")).toThrow(message));
