import { expect, test } from "vitest";
import { createRandom } from "../../game/random.ts";
import { Ledger } from "../ledger.ts";
import { lowerNumberWins, resultOf, rulesFor } from "../testing/simulate.ts";

async function fixturesOf(rules, bots: number) {
  const names = Array.from({ length: bots }, (_, bot) => ({ name: `bot${bot}` }));
  const ledger = await Ledger.create({ rules, bots: names, seed: 1 });
  const { scheduled } = ledger;
  const fixtures = [];
  while (!ledger.complete) {
    const fixture = ledger.schedule.fixture(ledger.taken + 1);
    fixtures.push({ ...fixture, opening: ledger.schedule.openingOf(fixture.match) });
    ledger.take(resultOf(fixture, lowerNumberWins(fixture)));
  }
  expect([ledger.done, ledger.scheduled, fixtures.length]).toEqual([scheduled, scheduled, scheduled]);
  return fixtures;
}

test.each([
  ["round-robin", 2, 2],
  ["round-robin", 3, 2],
  ["gauntlet", 2, 2],
  ["gauntlet", 3, 2],
  ["gauntlet", 2, undefined],
])(
  "a %s of %i seats keeps its matches and stays even, however it is extended (revision %s)",
  async (format, seats, revision) => {
    for (let trial = 0; trial < 10; trial++) {
      const random = createRandom(trial);
      let bots = 4;
      let rules = { ...rulesFor({ format, seats, games: seats }, bots), revision };
      let before = await fixturesOf(rules, bots);
      for (let step = 0; step < 4; step++) {
        const added = random.int(3);
        const stages = added > 0 ? [...(rules.stages ?? []), { bots, games: rules.games }] : rules.stages;
        const playing = [...Array(bots).keys()].filter((bot) => !rules.dropped?.includes(bot));
        const drop = playing.length > seats ? [random.pick(playing.slice(format === "gauntlet" ? 1 : 0))] : [];
        rules = {
          ...rules,
          stages,
          games: rules.games + seats * random.int(2),
          dropped: [...(rules.dropped ?? []), ...drop],
        };
        bots += added;
        const fixtures = await fixturesOf(rules, bots);
        const kept = before.filter((fixture) => !fixture.bots.includes(drop[0]));
        expect(fixtures.slice(0, kept.length)).toEqual(kept);
        const tableOf = (fixture) => fixture.bots.toSorted().join();
        const tables = [...new Set(fixtures.map(tableOf))].map((table) =>
          fixtures.filter((one) => tableOf(one) === table),
        );
        for (const table of tables) {
          expect(table.map(({ opening }) => opening)).toEqual(table.map((_, index) => Math.floor(index / seats)));
          expect(new Set(table.map((fixture) => `${fixture.seed} ${fixture.bots}`)).size).toBe(rules.games);
        }
        const sharing = format === "gauntlet" && revision ? 1 : tables.length;
        expect(new Set(fixtures.map(({ seed }) => seed)).size).toBe((sharing * rules.games) / seats);
        before = fixtures;
      }
    }
  },
);
