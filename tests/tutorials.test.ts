import { expect, test } from "vitest";
import { follow } from "../src/starters/testing/follow-page.ts";

test("the first bot's tutorial works word for word", { timeout: 300_000 }, async () => {
  const outputs = await follow("first-bot.md");
  expect(outputs.at(-1)).toMatch(/^1 +mine /m);
});

test("the first game's tutorial works word for word", { timeout: 300_000 }, async () => {
  const outputs = await follow("first-game.md");
  expect(outputs.join("")).not.toMatch(/refused until|may fail|disqualified/);
  expect(outputs.at(-1)).toMatch(/X.*O|O.*X/s);
});

test("the card game's tutorial works word for word", { timeout: 300_000 }, async () => {
  const outputs = await follow("python-game.md");
  expect(outputs.join("")).not.toMatch(/may be refused|invalid|disqualified/);
});
