import type { InputError } from "../base/errors.ts";
import type { Game } from "../game/game.ts";
import { playerRange } from "../game/set-up.ts";
import { WIDEST_BOUND } from "../ratings/sprt.ts";
import type { SprtSettings } from "../ratings/types.ts";
import { isComparison } from "./formats/comparison.ts";
import { type LeagueSize, leagueSize } from "./formats/league.ts";
import type { TournamentFormat } from "./report-types.ts";

const MAX_BOTS: number = 5000;
const MAX_MATCHES: number = 1e9;
const MAX_ROUNDS: number = 1000;
const DEFAULT_GAMES: number = 100;
const DEFAULT_SPRT_GAMES: number = 100_000;

/** The `tournament:` section with its defaults filled in. */
export interface Rules {
  format: TournamentFormat;
  /** Matches for each pairing: a multiple of `seats`. In a sequential test, the maximum total: a multiple of 2. */
  games: number;
  seats: number;
  keep: "all" | "faults" | "none";
  /** Swiss only. */
  rounds?: number | undefined;
  /** Seconds. */
  "hang-after"?: number | undefined;
  sprt?: SprtSettings | undefined;
  /**
   * The version of the scheduling rules. A stored tournament keeps its own, and so its seeds and pairings. If it is
   * absent, the rules are those of the first release, in which a gauntlet's pairings have their own seeds, Swiss pairs
   * only by the order of the standings, and a drawn knockout pairing gets no extra pairs.
   */
  revision?: 2 | undefined;
  /** The size that a round robin or gauntlet had each time before bots were added. */
  stages?: LeagueSize[] | undefined;
  /** Bots that no longer count, by their place in the plan. */
  dropped?: number[] | undefined;
}

type Refuse = (key: string[], message: string) => InputError;

function checkSprt({ elo0, elo1, alpha, beta, model }: SprtSettings, refuse: Refuse): void {
  const at = (key: string): string[] => ["tournament", "sprt", key];
  if (!(elo0 < elo1)) throw refuse(at("elo1"), `elo1 must be above elo0, which is ${elo0}.`);
  for (const [key, bound] of Object.entries({ elo0, elo1 })) {
    if (Math.abs(bound) <= WIDEST_BOUND[model]) continue;
    throw refuse(at(key), `A ${model} bound must be within ±${WIDEST_BOUND[model]}, but ${key} is ${bound}.`);
  }
  for (const [key, rate] of Object.entries({ alpha, beta })) {
    if (!(rate >= 1e-12)) throw refuse(at(key), `${key} is an error rate, such as 0.05, and must be above 0.`);
  }
  if (!(alpha + beta < 1)) throw refuse(at("alpha"), "alpha and beta must add up to less than 1.");
}

function checkSeats({ format, seats, sprt }: Rules, bots: number, game: Game, refuse: Refuse): void {
  const at = ["tournament", "seats"];
  const { min, max } = game.players;
  if (seats < 2 && !sprt) throw refuse(at, "A tournament needs at least 2 seats in a match, unless it has sprt.");
  if (seats < min || seats > max) {
    throw refuse(at, `${game.name} is for ${playerRange(game)} players, so a match cannot have ${seats} seats.`);
  }
  if (seats > bots && !sprt)
    throw refuse(at, `A match of ${seats} seats needs at least that many bots, but there are ${bots}.`);
  if (seats > 2 && format.endsWith("knockout")) {
    throw refuse(
      at,
      `A ${format} tournament has 2 seats in a match. For ${seats}, use round-robin, gauntlet or swiss.`,
    );
  }
}

/** The maximum number of matches in the schedule, not counting the extra pairs of drawn knockout pairings. */
export function scheduleSize(rules: Rules, bots: number): number {
  const { format, games, seats, rounds = 0 } = rules;
  if (isComparison(rules)) return games;
  if (format === "knockout") return games * (bots - 1);
  if (format === "double-knockout") return games * (2 * bots - 1);
  if (format === "swiss") return games * rounds * Math.floor(bots / seats);
  return games * leagueSize(format, bots, seats);
}

export function checkSize(rules: Rules, bots: number, refuse: Refuse): void {
  if (bots > MAX_BOTS) throw refuse(["bots"], `A tournament takes at most ${MAX_BOTS} bots, not ${bots}.`);
  if (!(scheduleSize(rules, bots) <= MAX_MATCHES)) {
    throw refuse(["tournament"], "That is over a billion matches. Lower games, or use the swiss format.");
  }
}

/** Rounded up, so that no seed is left half played. */
export function wholeGames(games: number, { seats, sprt }: Pick<Rules, "seats" | "sprt">): number {
  const perSeed = sprt ? 2 : seats;
  return Math.ceil(games / perSeed) * perSeed;
}

/** Fills in the defaults, and refuses a tournament that cannot be played. */
export function resolveRules(
  section: { [Key in keyof Rules]?: Rules[Key] | undefined },
  bots: number,
  game: Game,
  refuse: Refuse,
  openings?: number,
): Rules {
  const { format = "round-robin", keep = "all", sprt } = section;
  const seats = section.seats ?? (sprt && game.players.max === 1 ? 1 : Math.max(2, game.players.min));
  const isLeague = format === "round-robin" || format === "gauntlet";
  const usual = sprt ? DEFAULT_SPRT_GAMES : openings && isLeague ? openings * seats : DEFAULT_GAMES;
  const games = wholeGames(section.games ?? usual, { seats, sprt });
  const rules: Rules = { ...section, format, games, seats, keep, revision: 2 };
  if (bots < 2) throw refuse(["bots"], `A tournament needs at least 2 bots, not ${bots}.`);
  checkSeats(rules, bots, game, refuse);
  if (format === "swiss") rules.rounds ??= Math.ceil(Math.log2(bots));
  else if (rules.rounds !== undefined) {
    throw refuse(
      ["tournament", "rounds"],
      `Only the swiss format has rounds. For a longer ${format} tournament, raise games.`,
    );
  }
  if ((rules.rounds ?? 0) > MAX_ROUNDS) {
    throw refuse(["tournament", "rounds"], `A Swiss tournament can have at most ${MAX_ROUNDS} rounds.`);
  }
  if (sprt) {
    const at = ["tournament", "sprt"];
    if (bots !== 2 && seats <= 2) {
      const advice = game.players.max > 2 ? " With more than 2 `seats`, the rest would be their opponents." : "";
      throw refuse(at, `sprt compares exactly two bots, but there are ${bots}.${advice}`);
    }
    if (!isLeague) {
      throw refuse(at, `sprt cannot be combined with the ${format} format. Leave out the format.`);
    }
    checkSprt(sprt, refuse);
  }
  checkSize(rules, bots, refuse);
  return rules;
}
