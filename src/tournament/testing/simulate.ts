import { InputError } from "../../base/errors.ts";
import type { Game } from "../../game/game.ts";
import { Ledger } from "../ledger.ts";
import type { Fixture, MatchResult } from "../result.ts";
import { type Rules, resolveRules } from "../rules.ts";

const ANY_SEATS = { name: "any", players: { min: 2, max: 8 } } as Game;

export const rulesFor = (section: Partial<Rules>, bots: number) =>
  resolveRules(section, bots, ANY_SEATS, (key, message) => new InputError(`${key.join(".")}: ${message}`));

/** The result in which each seat has this score, and the highest wins. */
export function resultOf(fixture: Fixture, scores: number[]): MatchResult {
  const seats = scores.map((score) => ({ rank: 1 + scores.filter((other) => other > score).length, score }));
  return { ...fixture, seats, turns: 1, fingerprint: fixture.seed, kept: false, error: null };
}

/** Runs a whole schedule with `play` in place of matches. */
export async function simulate(
  section: Partial<Rules>,
  bots: number,
  play: (fixture: Fixture) => number[] | MatchResult,
  seed = 1,
  stored: Partial<Rules> = {},
) {
  const names = Array.from({ length: bots }, (_, bot) => ({ name: `bot${bot}` }));
  const ledger = await Ledger.create({ rules: { ...rulesFor(section, bots), ...stored }, bots: names, seed });
  const fixtures: Fixture[] = [];
  while (!ledger.complete) {
    const fixture = ledger.schedule.fixture(ledger.taken + 1) as Fixture;
    const played = play(fixture);
    fixtures.push(fixture);
    ledger.take(Array.isArray(played) ? resultOf(fixture, played) : played);
  }
  return { ledger, fixtures };
}

export const lowerNumberWins = ({ bots }: Fixture) => bots.map((bot) => -bot);
