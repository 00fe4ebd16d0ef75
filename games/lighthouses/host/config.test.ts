import { join } from "node:path";
import fc from "fast-check";
import { InputError } from "sky-arena/host";
import { expect, test } from "vitest";
import { readTextFile } from "../../../src/base/text-file.ts";
import { temporaryFolder } from "../../../src/testing/index.ts";
import { readConfig } from "./config.ts";
import { parseConfigFile } from "./config-file.ts";

const read = (args: string[] = [], env = {}, address?: string) =>
  readConfig({ args, env, address, readFile: (path) => readTextFile(path).text, warn() {} });

const fileWith = (content: string | Uint8Array) =>
  join(temporaryFolder({ "game.cfg": content, "maps/bay.txt": "" }), "game.cfg");

const LAUNCHER = `#!/bin/bash
bots=('example/one:latest'  # (the first)
      'example/two'
)
map="bay.txt"
turns=500 # a long game
export turn_request_timeout='250ms'
time_between_rounds=0s
`;

test("the defaults are the published ones, on loopback", () => {
  expect(read()).toEqual({
    address: undefined,
    port: 50051,
    joinTimeout: 5,
    turnTimeout: 0.1,
    rounds: 15,
    map: "cove",
    verbose: true,
    betweenRounds: 1,
    players: undefined,
    output: "output",
  });
});

test("every key is a variable", () => {
  const env = {
    LISTEN_ADDRESS: ":7000",
    JOIN_TIMEOUT: "1m30s",
    TURN_REQUEST_TIMEOUT: "10ms",
    TURNS: "100",
    BOARD_PATH: "./maps/island.txt",
    VERBOSITY: "false",
    TIME_BETWEEN_ROUNDS: "0",
  };
  expect(Object.values(read([], env)).slice(0, 8)).toEqual([
    "0.0.0.0",
    7000,
    90,
    0.01,
    100,
    "./maps/island.txt",
    false,
    0,
  ]);
  expect(read([], { LISTEN_ADDRESS: "[::1]:7000" }).address).toBe("::1");
  expect(read([], env, "127.0.0.2").address).toBe("127.0.0.2");
});

test("a flag overrides a variable, which overrides the file", () => {
  const config = read(["--config", fileWith(LAUNCHER), "--turns=3"], { TURNS: "2", TIME_BETWEEN_ROUNDS: "2s" });
  expect(config).toMatchObject({ rounds: 3, betweenRounds: 2, turnTimeout: 0.25 });
});

test.each([
  ["the launcher's form", LAUNCHER],
  ["Windows' form", Buffer.from(`\ufeff${LAUNCHER.replaceAll("\n", " \r\n")}`, "utf16le")],
  ["loose spelling", "MAP = bay.txt\nTurns = 500\nturn-request-timeout = 0,25 s\nTimeBetweenRounds=0\nverbosity=Yes"],
  [
    "YAML",
    "---\ngame:\n  board_path: maps/bay.txt\n  turns: 500\n  turn_request_timeout: 250ms\n  time_between_rounds: 0s",
  ],
  ["dotted keys", "game.map=bay.txt\ngame.turns=500\ngame.turn_request_timeout=250ms\ngame.time_between_rounds=0s"],
  ["JSON", '{"game": {"map": "bay.txt", "turns": 500, "turn_request_timeout": "250ms", "time_between_rounds": "0s"}}'],
])("a file in %s", (_, content) => {
  const file = fileWith(content);
  const map = join(file, "../maps/bay.txt");
  expect(read([file])).toEqual({ ...read(), map, rounds: 500, turnTimeout: 0.25, betweenRounds: 0 });
});

test.each([
  ["\nturn=5", 'line 2: there is no key "turn". Did you mean "turns"?'],
  ["turns=many", "line 1: turns must be a whole number"],
  ["join_timeout=5", "must be a time with its unit"],
  ["join_timeout=1,000ms", "must be a time with its unit"],
  ["join_timeout=0s", "must be above 0"],
  ["time_between_rounds=900h", "at most 24h"],
  ["verbosity=loud", "true or false"],
  ["listen_address=localhost", "The port of"],
  ["map=$HOME/bay.txt", "does not run this file in a shell"],
  ["map=“bay.txt”", "a matching pair of straight quotes"],
  ["bots=('a'\nturns=5", "line 1: this list has no closing bracket"],
  ["echo hello", "is not a setting"],
  ['{"turns": }', "not valid JSON"],
])("%j is refused", (content, cause) => {
  expect(() => read([fileWith(content)])).toThrow(cause);
});

test("any text gives settings or a refusal", () => {
  const unit = fc.constantFrom("turns", "game", "null", ..."=:\"'#(){} \n5");
  const property = fc.property(fc.string({ unit }), (text) => {
    try {
      expect(parseConfigFile(text, "file").every(({ key }) => text.includes(key))).toBe(true);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
