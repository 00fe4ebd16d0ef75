import { createHash } from "node:crypto";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createRandom } from "../../game/random.ts";
import type { Fixture } from "../result.ts";
import { scheduleSize } from "../rules.ts";
import { tabulate } from "../standings.ts";
import { lowerNumberWins, simulate } from "../testing/simulate.ts";
import type { Knockout } from "./knockout.ts";
import { createLeague } from "./league.ts";
import { extendMatching, UNPAIRED } from "./matching.ts";
import type { Swiss } from "./swiss.ts";

const pairingOf = ({ bots }: Fixture) => bots.toSorted((a, b) => a - b).join();
const atRandom = ({ seed, match, bots }: Fixture) => {
  const random = createRandom(`${seed} ${match}`);
  return bots.map(() => random.int(3));
};

function tally<Item>(items: Item[], keyOf: (item: Item) => string) {
  const counts = new Map<string, number>();
  for (const item of items) counts.set(keyOf(item), (counts.get(keyOf(item)) ?? 0) + 1);
  return counts;
}

/** The most pairs that can be made, by trying everything. */
function mostPairs([first, ...rest]: number[], allowed: (a: number, b: number) => boolean): number {
  if (rest.length === 0) return 0;
  const options = rest.map((other, index) =>
    allowed(first, other) ? 1 + mostPairs(rest.toSpliced(index, 1), allowed) : 0,
  );
  return Math.max(mostPairs(rest, allowed), ...options);
}

describe("round-robin and gauntlet", () => {
  test.each([
    ["round-robin", 5, 2, 10],
    ["round-robin", 6, 3, 20],
    ["round-robin", 4, 4, 1],
    ["gauntlet", 5, 2, 4],
    ["gauntlet", 6, 4, 10],
  ] as const)("%s of %d bots in %d seats has %d pairings, each played alike", async (format, bots, seats, pairings) => {
    const { fixtures, ledger } = await simulate({ format, seats, games: seats + 1 }, bots, atRandom);
    expect([...tally(fixtures, pairingOf).values()]).toEqual(new Array(pairings).fill(2 * seats));
    expect(fixtures.length).toBe(scheduleSize(ledger.rules, bots));
    if (format === "gauntlet") expect(fixtures.every(({ bots }) => bots.includes(0))).toBe(true);
    const sharing = format === "gauntlet" ? pairings : 1;
    expect(new Set(tally(fixtures, ({ seed }) => seed).values())).toEqual(new Set([seats * sharing]));
    const seatings = fixtures.flatMap((one) =>
      one.bots.map((bot, seat) => `${one.seed} ${pairingOf(one)} ${bot} ${seat}`),
    );
    expect(new Set(seatings).size).toBe(fixtures.length * seats);
  });

  test("finds any table of a vast league without listing them", () => {
    const round = createLeague("round-robin", 3, [{ bots: 1000, games: 3 }], false).nextRound([]);
    expect(round?.tables).toBe(166_167_000);
    expect(round?.table(166_166_999)).toEqual([997, 998, 999]);
  });
});

describe("Swiss", () => {
  test("its matching is as large as any", () => {
    const edges = fc.array(fc.tuple(fc.nat(9), fc.nat(9)), { maxLength: 25, size: "max" });
    const property = fc.property(edges, (list) => {
      const allowed = (a: number, b: number) => list.some(([x, y]) => (x === a && y === b) || (x === b && y === a));
      const partners = new Int32Array(10).fill(UNPAIRED);
      extendMatching(partners, allowed);
      const paired = [...partners.keys()].filter((vertex) => partners[vertex] !== UNPAIRED);
      expect(paired.every((one) => allowed(one, partners[one]) && partners[partners[one]] === one)).toBe(true);
      expect(paired.length / 2).toBe(mostPairs([...partners.keys()], allowed));
    });
    fc.assert(property, { seed: 4, numRuns: 400 });
  });

  test("repeats a pairing only where it must, and shares the byes", async () => {
    const property = fc.asyncProperty(fc.integer({ min: 2, max: 9 }), fc.nat(), async (bots, seed) => {
      const { ledger } = await simulate({ format: "swiss", games: 2, rounds: bots + 2 }, bots, atRandom, seed);
      const met = new Set<string>();
      const byes = new Array(bots).fill(0);
      for (const round of (ledger.schedule.format as Swiss).describe(String)) {
        const pairs = round.tables.map((table) => table.bots.map(Number).sort().join());
        const fewest = Math.min(...byes);
        const allowed = (a: number, b: number) => (b === bots ? byes[a] === fewest : !met.has([a, b].join()));
        const places = [...new Array(bots + (bots % 2)).keys()];
        if (pairs.some((pair) => met.has(pair))) expect(mostPairs(places, allowed)).toBeLessThan(places.length / 2);
        expect(new Set([...round.tables.flatMap((table) => table.bots), ...round.byes]).size).toBe(bots);
        for (const pair of pairs) met.add(pair);
        for (const bot of round.byes) expect(byes[Number(bot)]++).toBe(fewest);
      }
    });
    await fc.assert(property, { seed: 5, numRuns: 60 });
  });

  test("leaves no wider gap in points than it must, and then the least sum of squares", async () => {
    function* pairings([first, ...rest]: number[], met: Set<string>): Generator<number[][]> {
      if (first === undefined) yield [];
      for (const [index, other] of rest.entries()) {
        if (met.has([first, other].sort().join())) continue;
        for (const others of pairings(rest.toSpliced(index, 1), met)) yield [[first, other], ...others];
      }
    }
    const property = fc.asyncProperty(fc.integer({ min: 4, max: 10 }), fc.nat(), async (bots, seed) => {
      const { ledger } = await simulate({ format: "swiss", games: 2, rounds: bots - 2 }, bots, atRandom, seed);
      const [met, points] = [new Set<string>(), new Array(bots).fill(0)];
      function cost(tables: number[][]) {
        const gaps = tables.map(([a, b]) => Math.abs(points[a] - points[b]));
        return 1e4 * Math.max(...gaps) + gaps.reduce((total, gap) => total + gap ** 2, 0);
      }
      for (const round of (ledger.schedule.format as Swiss).describe(String)) {
        const tables = round.tables.map((table) => table.bots.map(Number));
        const costs = [...pairings(tables.flat(), met)].map(cost);
        if (costs.length > 0) expect(cost(tables)).toBe(Math.min(...costs));
        for (const [index, [a, b]] of tables.entries()) {
          const lead = Math.sign(round.tables[index].points[0] - round.tables[index].points[1]);
          [points[a], points[b]] = [points[a] + (1 + lead) / 2, points[b] + (1 - lead) / 2];
          met.add([a, b].sort().join());
        }
        for (const bot of round.byes) points[Number(bot)]++;
      }
    });
    await fc.assert(property, { seed: 7, numRuns: 150 });
  });

  test("pairs winners with winners, so that 1,000 bots need 10 rounds", async () => {
    const { ledger, fixtures } = await simulate({ format: "swiss", games: 2 }, 1000, lowerNumberWins);
    expect(tally(fixtures, pairingOf).size).toBe(5000);
    const [first, second] = tabulate(ledger, false).standings;
    expect(first).toMatchObject({ name: "bot0", points: 10, rank: 1 });
    expect(second.points).toBe(9);
  });

  test("seats larger tables without repeats where there is room, and shares the byes", async () => {
    const { ledger, fixtures } = await simulate({ format: "swiss", games: 4, seats: 4, rounds: 4 }, 42, atRandom);
    const meetings = fixtures.flatMap(({ bots }) => bots.flatMap((a) => bots.map((b) => (a < b ? `${a} ${b}` : ""))));
    expect(new Set(tally(meetings.filter(Boolean), String).values())).toEqual(new Set([4]));
    const byes = (ledger.schedule.format as Swiss).describe(String).flatMap((round) => round.byes);
    expect(new Set(byes).size).toBe(8);
  });
});

describe("knockouts", () => {
  test("the top seeds get the byes and meet last", async () => {
    const { ledger, fixtures } = await simulate({ format: "knockout", games: 2 }, 6, lowerNumberWins);
    expect([...tally(fixtures, pairingOf).keys()]).toEqual(["3,4", "2,5", "0,3", "1,2", "0,1"]);
    expect(tabulate(ledger).standings.map(({ rank }) => rank)).toEqual([1, 2, 3, 3, 5, 5]);
  });

  test.each([
    ["knockout", 1],
    ["double-knockout", 2],
  ] as const)("in a %s of any size, all but one bot lose %d pairings", async (format, lives) => {
    const property = fc.asyncProperty(fc.integer({ min: 2, max: 40 }), fc.nat(), async (bots, seed) => {
      const { ledger, fixtures } = await simulate({ format, games: 2 }, bots, atRandom, seed);
      const played = (ledger.schedule.format as Knockout).describe((bot) => `bot${bot}`).filter(({ bye }) => !bye);
      const lost = tally(played, ({ bots, winner }) => String(bots.find((bot) => bot !== winner)));
      const [champion, ...others] = tabulate(ledger, false).standings;
      expect(champion.name).toBe(played.at(-1)?.winner);
      expect(lost.get(champion.name) ?? 0).toBeLessThan(lives);
      expect(others.map(({ name }) => lost.get(name))).toEqual(others.map(() => lives));
      expect(others[0].rank).toBe(2);
      const extra = played.reduce((total, pairing) => total + 2 * pairing.extra_pairs, 0);
      expect(fixtures.length - extra).toBeLessThanOrEqual(scheduleSize(ledger.rules, bots));
    });
    await fc.assert(property, { seed: 6, numRuns: 80 });
  });

  test("a drawn pairing gets extra pairs, and only after ten goes to the higher total score, and then the higher seed", async () => {
    const decision = async (play: (fixture: Fixture) => number[]) => {
      const { ledger, fixtures } = await simulate({ format: "knockout", games: 4 }, 2, play);
      const [{ winner, decided_by, extra_pairs }] = (ledger.schedule.format as Knockout).describe(String);
      expect([fixtures.length, fixtures.at(-1).round]).toEqual([4 + 2 * extra_pairs, 1]);
      expect(tally(fixtures, ({ seed }) => seed).size).toBe(fixtures.length / 2);
      return [winner, decided_by, extra_pairs];
    };
    expect(await decision(({ match, bots }) => (match > 8 ? bots : [1, 0]))).toEqual(["1", "extra-pairs", 3]);
    expect(await decision(({ bots }) => [1 + bots[0], 0])).toEqual(["1", "score", 10]);
    expect(await decision(() => [1, 0])).toEqual(["0", "seeding", 10]);
  });
});

// The hashes were taken with the first release, and must never be taken again.
test.each([
  ["round-robin", "858fb26477de1c33"],
  ["gauntlet", "ffadbe716facb126"],
  ["swiss", "09079052052be804"],
  ["knockout", "cf7c6987fa9b952e"],
  ["double-knockout", "ca4d3cb8f84cb956"],
] as const)("a %s that the first release stored keeps its seeds and pairings", async (format, hash) => {
  const section = { format, games: 4, ...(format === "swiss" && { rounds: 7 }) };
  const { fixtures } = await simulate(section, 13, atRandom, 1, { revision: undefined });
  expect(createHash("sha256").update(JSON.stringify(fixtures)).digest("hex").slice(0, 16)).toBe(hash);
});
