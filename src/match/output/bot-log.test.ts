import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../testing/index.ts";
import { BotLog } from "./bot-log.ts";

test("a line of Sky's that names a setting outlasts the cut, once, and within the limit", () => {
  const path = join(temporaryFolder(), "bot.log");
  const log = new BotLog(path, 4096);
  for (log.turn = 1; log.turn <= 1000; log.turn++) {
    log.add("stderr", "chatter about `limits.memory`");
    if (log.turn === 500 || log.turn === 600) log.add("sky", "Raise `options.max_players`.");
    if (log.turn === 1000) log.add("sky", "Raise `limits.threads`.");
  }
  log.close([]);
  const text = readFileSync(path, "utf8");
  expect(text.length).toBeLessThanOrEqual(4096);
  expect(text.match(/.*\[sky\].*/g)).toEqual([
    "turn 500 [sky] Raise `options.max_players`.",
    expect.stringContaining("were cut here"),
    "turn 1000 [sky] Raise `limits.threads`.",
  ]);
});
