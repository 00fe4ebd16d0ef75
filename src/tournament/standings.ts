import { estimateElo, normalCdf, Z_95 } from "../ratings/elo.ts";
import { countGroups, fitPool, type SeedResults } from "../ratings/pool.ts";
import { widenForSwiss } from "../ratings/swiss-errors.ts";
import { isComparison } from "./formats/comparison.ts";
import { Swiss } from "./formats/swiss.ts";
import type { BotRecord, Ledger } from "./ledger.ts";
import type { HeadToHead, Standing } from "./report-types.ts";

/** Ratings closer than this are equal. */
const SAME_ELO: number = 1e-4;

export interface Table {
  standings: Standing[];
  /** The bot in each row. */
  order: number[];
  /** How many groups of rated bots there are that no chain of matches links. */
  groups: number;
}

const matchesOf = ({ wins, draws, losses }: BotRecord): number => wins + draws + losses;

export function headToHead(ledger: Ledger, a: number, b: number): HeadToHead {
  const pentanomial = ledger.pairs.pentanomial(a, b);
  const areCompared = isComparison(ledger.rules) && a + b === 1;
  const [losses = 0, , draws = 0, , wins = 0] = pentanomial;
  const record = areCompared ? { wins, draws, losses } : ledger.pairs.record(a, b);
  const { seats } = ledger.rules;
  // At a larger table, a seed's rotations count as one game, since the seed may decide them all.
  const counts =
    seats === 2 || areCompared ? pentanomial : [record.losses, record.draws, record.wins].map((count) => count / seats);
  return { bots: [ledger.nameOf(a), ledger.nameOf(b)], ...record, pentanomial, ...estimateElo(counts) };
}

/**
 * Two bots are rated from their pairs, if those give an error margin: it is tighter than the pool's, and just as valid.
 */
function rateDuel(ledger: Ledger): ReturnType<typeof fitPool> {
  const { elo, elo_error } = headToHead(ledger, 0, 1);
  if (elo === null || elo_error === null) return undefined;
  return { ratings: [elo / 2, -elo / 2], errors: () => ({ rating: () => elo_error / 2, difference: () => elo_error }) };
}

function seedResults({ seeds, rules: { seats } }: Ledger, places: ReadonlyMap<number, number>): SeedResults {
  // That is the factor for equal bots in a game that the seed decides.
  return { sample: seeds.encounters((bot) => places.get(bot) as number), unknown: (seats * (seats + 1)) / 3 };
}

function describeBot(ledger: Ledger, bot: number): Standing {
  const record = ledger.bots[bot] as BotRecord;
  const { wins, draws, losses, points, skill, faults } = record;
  const matches = matchesOf(record);
  return {
    name: ledger.nameOf(bot),
    rank: 1,
    matches,
    wins,
    draws,
    losses,
    score: matches > 0 ? points / (matches * Math.max(1, ledger.rules.seats - 1)) : null,
    elo: null,
    elo_error: null,
    los: null,
    disqualified: Object.values(faults?.disqualified ?? {}).reduce((total, count) => total + count, 0),
    ...(skill && { skill: skill.mu, skill_sigma: skill.sigma }),
  };
}

/** Ranks the bots. Leaving out the errors makes it quick even for a large pool. */
export function tabulate(ledger: Ledger, withErrors: boolean = true): Table {
  const { format } = ledger.schedule;
  const merits = format.merits?.();
  const rated = ledger.bots.flatMap((record, bot) => (matchesOf(record) > record.unplayed ? [bot] : []));
  const places = new Map(rated.map((bot, place) => [bot, place]));
  const meetings = ledger.pairs.meetings(rated);
  const duel = ledger.bots.length === 2 ? rateDuel(ledger) : undefined;
  const fit = duel ?? fitPool(rated.length, meetings);
  let errors = withErrors ? fit?.errors(seedResults(ledger, places)) : undefined;
  if (errors && fit && format instanceof Swiss) errors = widenForSwiss(errors, fit.ratings, meetings);

  const rows = ledger.bots.map((_, bot) => {
    const standing = describeBot(ledger, bot);
    const place = places.get(bot);
    const merit = merits?.[bot] ?? 0;
    if (format instanceof Swiss) standing.points = merit;
    if (place !== undefined) {
      standing.elo = fit?.ratings[place] ?? null;
      standing.elo_error = errors?.rating(place) ?? null;
    }
    return { bot, place, merit, strength: Math.round((standing.elo ?? -1e9) / SAME_ELO), standing };
  });
  rows.sort((a, b) => b.merit - a.merit || b.strength - a.strength);

  const isKnockout = ledger.rules.format.endsWith("knockout");
  rows.forEach((row, index) => {
    const above = rows[index - 1];
    if (!above) return;
    const level = above.merit === row.merit && (isKnockout || above.strength === row.strength);
    row.standing.rank = level ? above.standing.rank : index + 1;
    if (!errors || above.place === undefined || row.place === undefined) return;
    const gap = (above.standing.elo ?? 0) - (row.standing.elo ?? 0);
    // Two bots' report also gives this figure from their pairs, and must not give two different ones.
    const fromPairs = ledger.bots.length === 2 ? headToHead(ledger, above.bot, row.bot).los : null;
    above.standing.los = fromPairs ?? normalCdf((Z_95 * gap) / errors.difference(above.place, row.place));
  });
  return {
    standings: rows.map(({ standing }) => standing),
    order: rows.map(({ bot }) => bot),
    groups: countGroups(rated.length, meetings),
  };
}
