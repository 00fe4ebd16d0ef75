// A pair is two matches on one seed, in which the plus side and the minus side change places.
import { deriveSeed, type Seed } from "../game/random.ts";
import { compareSeats, type Fixture, type MatchResult, type SeatResult } from "../tournament/result.ts";

/** The sides, as a fixture's `bots` name them. */
const PLUS: number = 0;
const MINUS: number = 1;

/** By side, the name that the bot plays under. */
export const sideNames = (bot: string): string[] => [`${bot}+`, `${bot}-`];

export type Pair = readonly [MatchResult, MatchResult];

const pairOf = (match: number): number => Math.ceil(match / 2);

/** The sides take the seats in turn. With one seat, each side has a match to itself. */
export function fixtureOf(match: number, seats: number, seed: Seed): Fixture {
  const round = pairOf(match);
  const bots = Array.from({ length: seats }, (_, seat) => ((seat + match) % 2 === 1 ? PLUS : MINUS));
  return { match, round, seed: deriveSeed(seed, "pair", round), bots };
}

const seatsOf = ({ bots, seats }: MatchResult, side: number): SeatResult[] =>
  seats.filter((_, seat) => bots[seat] === side);

/**
 * From −1 to 1: the plus side's wins minus its losses, on average over the meetings of a plus seat and a minus seat.
 */
function lead(match: MatchResult): number {
  const minus = seatsOf(match, MINUS);
  const meetings = seatsOf(match, PLUS).flatMap((own) => minus.map((other) => Math.sign(other.rank - own.rank)));
  return meetings.reduce((sum, outcome) => sum + outcome) / meetings.length;
}

/** From −2 to 2: the plus side's wins minus its losses. With one seat, the better score wins both matches. */
export function resultOf(pair: Pair): number {
  return pair[0].seats.length > 1 ? lead(pair[0]) + lead(pair[1]) : 2 * compareSeats(...pair, 0);
}

/** Whether each side was disqualified in at least one of the two matches. */
export const bothSidesFailed = (pair: Pair): boolean =>
  [PLUS, MINUS].every((side) => pair.some((match) => seatsOf(match, side).some(({ reason }) => reason)));
