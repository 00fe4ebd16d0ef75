// Round-robin and gauntlet. A table is worked out from its number, so no list of them is ever held.
import type { Format, Round } from "./format.ts";

type League = "round-robin" | "gauntlet";

function choose(from: number, count: number): number {
  if (count > from) return 0;
  let ways = 1;
  for (let taken = 1; taken <= Math.min(count, from - count); taken++) ways = (ways * (from - taken + 1)) / taken;
  return ways;
}

/** The set of `count` numbers below `from` that has this index in the combinatorial number system. */
function combination(index: number, from: number, count: number): number[] {
  const members: number[] = [];
  let rest = index;
  for (let place = count; place > 0; place--) {
    let [low, high] = [place - 1, members[0] ?? from];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (choose(middle, place) <= rest) low = middle;
      else high = middle;
    }
    rest -= choose(low, place);
    members.unshift(low);
  }
  return members;
}

export function leagueSize(format: League, bots: number, seats: number): number {
  return format === "gauntlet" ? choose(bots - 1, seats - 1) : choose(bots, seats);
}

export function createLeague(format: League, bots: number, seats: number): Format {
  const rounds: Round[] = [
    {
      tables: leagueSize(format, bots, seats),
      table: (index) =>
        format === "gauntlet"
          ? [0, ...combination(index, bots - 1, seats - 1).map((bot) => bot + 1)]
          : combination(index, bots, seats),
    },
  ];
  return { adaptive: false, nextRound: () => rounds.shift() };
}
