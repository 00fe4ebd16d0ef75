import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { resolveSettings } from "../game/settings.ts";
import { temporaryFolder } from "../testing/index.ts";
import { writeTestFile } from "./test-file.ts";

function timeoutsWritten(settings, timeouts?) {
  const folder = temporaryFolder();
  const bot = { path: join(folder, "bot"), timeouts };
  const rules = { parameters: [], seats: 2 };
  writeTestFile({ folder, game: { kind: "built-in", name: "snake" }, settings, rules, bot, entry: {} }, []);
  return parse(readFileSync(join(folder, "test.yaml"), "utf8")).timeouts;
}

test("the closing test leaves to a referee the limits that it set in the tune", () => {
  const game = { refereeSetsTimes: true };
  expect(timeoutsWritten(resolveSettings(game))).toEqual({ bank: "none" });
  expect(timeoutsWritten(resolveSettings(game, { timeouts: { init: 7 } }))).toEqual({ init: 7, bank: "none" });
});

test("the closing test caps a bot's own bank only if the tune did", () => {
  const settings = resolveSettings({ timeouts: { init: 7, move: 2 } });
  expect(timeoutsWritten(settings)).toEqual({ init: 7, move: 2, bank: "none" });
  expect(timeoutsWritten(settings, { bank: 60 })).toEqual({ init: 7, bank: "none" });
  expect(timeoutsWritten(settings, { bank: 60, move: 2 })).toEqual({ init: 7, move: 2, bank: "none" });
});
