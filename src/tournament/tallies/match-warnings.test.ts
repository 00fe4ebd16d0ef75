import { expect, test } from "vitest";
import { MatchWarnings } from "./match-warnings.ts";

test("many warnings become a few sentences, the commonest first, and none is dropped in silence", () => {
  const warnings = new MatchWarnings();
  for (let match = 1; match <= 1000; match++) {
    const behind = `bot${match % 10 === 0 ? 1 : 2} fell behind by ${match} ticks, or ${match / 8} ${match % 2 ? "ms" : "s"}.`;
    warnings.add({ match, warnings: [behind, `rare${match} was odd.`] });
  }
  expect(warnings.sentences()).toEqual([
    "In match 1 and 899 more: bot2 fell behind by 1 ticks, or 0.125 ms.",
    "In match 10 and 99 more: bot1 fell behind by 10 ticks, or 1.25 s.",
    ...[1, 2, 3].map((match) => `In match ${match}: rare${match} was odd.`),
    "The matches' summaries have 997 more warnings.",
  ]);
});
