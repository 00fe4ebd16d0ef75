import { expect, test } from "vitest";
import { createRandom } from "../game/random.ts";
import { TuneLedger } from "./ledger.ts";
import { fixtureOf } from "./pairs.ts";

const parameter = (name, start, min, max, integer = false) => ({
  name,
  start,
  min,
  max,
  step: (max - min) / 20,
  rate: 0.01,
  integer,
});
const PARAMETERS = [parameter("margin", 40, 0, 200, true), parameter("weight", 0.9, 0, 1), parameter("idle", 5, 0, 10)];
const planted = ({ margin, weight }) => -(((margin - 130) / 100) ** 2) - ((weight - 0.3) / 0.5) ** 2;

/** Plays a tuning run in which a seat's rank is its strength and much luck. `arrival` picks the next match to end. */
function simulate({ seats = 2, seed = 1, pairs = 2000, strength = planted, arrival = () => 0 }) {
  const ledger = new TuneLedger({ pairs, lag: 32, seats, keep: "none", parameters: PARAMETERS }, seed);
  const inPlay = [];
  for (let next = 1; !ledger.complete; ) {
    for (; next <= 2 * ledger.trajectory.lastKnown; next++) {
      const fixture = fixtureOf(next, seats, seed);
      const sides = ledger.trajectory.sides(fixture.round);
      const luck = createRandom(`${seed} ${next}`);
      // The first seat has an advantage, which must not pass for a result.
      const scores = fixture.bots.map((side, seat) => strength(sides[side]) + luck.next() / 2 + (seat ? 0 : 0.1));
      const ranked = scores.map((score) => ({ score, rank: 1 + scores.filter((other) => other > score).length }));
      inPlay.push({ ...fixture, seats: ranked, turns: 1, fingerprint: String(next), kept: false, error: null });
    }
    ledger.add(inPlay.splice(arrival(inPlay.length), 1)[0]);
  }
  return ledger.trajectory;
}

test.each([1, 2, 3, 4])("finds a planted optimum in a game of %i seats", (seats) => {
  const { values, exceedsNoise } = simulate({ seats });
  expect(Math.abs(values[0] - 130)).toBeLessThan(15);
  expect(Math.abs(values[1] - 0.3)).toBeLessThan(0.075);
  expect(exceedsNoise).toBe(true);
});

test("the order in which matches end changes nothing", () => {
  const random = createRandom(5);
  const { path } = simulate({ pairs: 300 });
  expect(simulate({ pairs: 300, arrival: (count) => random.int(count) }).path).toEqual(path);
  expect(simulate({ pairs: 300, arrival: (count) => count - 1 }).path).toEqual(path);
  expect(simulate({ pairs: 300, seed: 2 }).path).not.toEqual(path);
});

test("values that change nothing seldom seem to exceed the noise", () => {
  const tunes = Array.from({ length: 40 }, (_, seed) => simulate({ seed, pairs: 300, strength: () => 0 }));
  expect(tunes.filter(({ exceedsNoise }) => exceedsNoise).length).toBeLessThanOrEqual(3);
});
