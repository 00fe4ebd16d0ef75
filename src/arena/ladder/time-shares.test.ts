import { expect, test } from "vitest";
import { createRandom } from "../../game/random.ts";
import { TimeShares } from "./time-shares.ts";

/** An hour of a ladder with one slot. Gives each team's part of the time, and the number of matches. */
function simulate(thinking: number[], isFair: boolean) {
  let seconds = 0;
  const [shares, random] = [new TimeShares(() => 1000 * seconds), createRandom("shares")];
  const bots = thinking.map((time, id) => ({ id, user_id: id + 1, time, used: 0 }));
  let matches = 0;
  for (; seconds < 3600; matches++) {
    const seated = random.shuffle(isFair ? shares.within(bots) : bots).slice(0, 2);
    const times = seated.map(({ time }) => time);
    for (const bot of seated) bot.used += bot.time;
    seconds += times[0] + times[1];
    shares.charge(seated, times, times[0] + times[1]);
  }
  return { parts: bots.map(({ used }) => used / seconds), matches };
}

test("two slow teams among twenty get about their share of the time, and still play", () => {
  const teams = [60, 60, ...Array(18).fill(0.5)];
  expect(simulate(teams, false).parts[0]).toBeGreaterThan(0.35);
  const { parts, matches } = simulate(teams, true);
  for (const part of parts.slice(0, 2)) expect(part > 0.03 && part < 0.15, String(part)).toBe(true);
  expect(matches).toBeGreaterThan(2500);
});

test("a team's bots share one account", () => {
  const shares = new TimeShares(() => 0);
  const bots = [1, 1, 2, 3].map((user_id, id) => ({ id, user_id }));
  shares.charge([bots[0], bots[2]], [30, 0], 31);
  expect(shares.within(bots)).toEqual(bots.slice(2));
});

test("new and slow bots leave half of the slots to the others", () => {
  let seconds = 0;
  const shares = new TimeShares(() => 1000 * seconds);
  const [a, b, c, slow, fresh] = [1, 2, 3, 4, 5].map((id) => ({ id, user_id: id, active: 1 }));
  shares.charge([a, b, c, slow], [1, 1, 1, 60], 63);
  seconds = 3600;
  const all = [a, b, { ...c, active: 2 }, slow, fresh];
  expect(shares.within(all, [[a, b]], 2)).toEqual(all);
  expect(shares.within(all, [[a, slow]], 2)).toEqual([a, b]);
  expect(shares.within(all, [[a, fresh]], 4)).toEqual(all);
});
