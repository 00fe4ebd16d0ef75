import type { Random } from "../../game/random.ts";

/** A version with fewer matches than this is new, and has priority over all others. */
const PLACEMENT_MATCHES: number = 10;
/** The difference in skill at which an opponent is about half as likely as an equal one. */
const REACH: number = 8;
/** The least weight of an opponent, so that every pair of bots meets eventually. */
const FAR_WEIGHT: number = 0.1;

export interface Candidate {
  mu: number;
  sigma: number;
  /** Matches of the version that plays. */
  fresh: number;
  house: boolean;
  playing: boolean;
}

function drawBy<Item>(items: readonly Item[], weightOf: (item: Item) => number, random: Random): Item {
  const weights = items.map(weightOf);
  let point = random.next() * weights.reduce((sum, weight) => sum + weight, 0);
  for (const [index, weight] of weights.entries()) {
    point -= weight;
    if (point < 0) return items[index] as Item;
  }
  return items.at(-1) as Item;
}

/**
 * The bot that most needs a match: the newest, or else one drawn by the uncertainty of its skill. House bots ask for
 * matches only until they are placed, and after every team's new bot, so an arena without teams goes idle.
 */
export function chooseLead<Bot extends Candidate>(bots: readonly Bot[], random: Random): Bot | undefined {
  const idle = bots.filter(({ playing }) => !playing);
  const [newest] = random
    .shuffle(idle.filter(({ fresh }) => fresh < PLACEMENT_MATCHES))
    .sort((a, b) => Number(a.house) - Number(b.house) || a.fresh - b.fresh);
  if (newest && !newest.house) return newest;
  const teams = idle.filter(({ house }) => !house);
  return teams.length === 0 ? newest : drawBy(teams, ({ sigma }) => sigma ** 2, random);
}

/**
 * Fills a match around `lead`, in random seats, with bots that are likely to be close to it. They need not be idle:
 * otherwise those that finish together would meet again and again.
 */
export function fillSeats<Bot extends Candidate>(
  lead: Bot,
  bots: readonly Bot[],
  seats: number,
  random: Random,
): Bot[] {
  const seated = [lead];
  const closeness = ({ mu }: Bot): number => FAR_WEIGHT + 2 ** -(((mu - lead.mu) / REACH) ** 2);
  while (seated.length < seats) {
    const others = bots.filter((bot) => !seated.includes(bot));
    seated.push(drawBy(others, closeness, random));
  }
  return random.shuffle(seated);
}
