import { newSkill, provenSkill, rateMatch } from "../../ratings/skill.ts";
import type { Rating, RatingSystem } from "../api.ts";

const FIRST_ELO: number = 1000;
const ELO_STEP: number = 20;

/** Both ratings are always kept, so the configuration can change which one counts. */
export interface Strength {
  mu: number;
  sigma: number;
  elo: number;
}

export const firstStrength = (): Strength => ({ ...newSkill(), elo: FIRST_ELO });

/**
 * Elo for any number of players: each pair of them counts as a game, and together they have the weight of one game.
 * Lower ranks win.
 */
export function nextElos(elos: readonly number[], ranks: readonly number[]): number[] {
  const pairs = (elos.length * (elos.length - 1)) / 2;
  return elos.map((own, seat) => {
    const surprises = elos.map((other, rival) => {
      const earned = (1 + Math.sign((ranks[rival] ?? 0) - (ranks[seat] ?? 0))) / 2;
      return earned - 1 / (1 + 10 ** ((other - own) / 400));
    });
    return own + (ELO_STEP * surprises.reduce((sum, surprise) => sum + surprise)) / pairs;
  });
}

export function nextStrengths(before: readonly Strength[], ranks: readonly number[]): Strength[] {
  const elos = nextElos(
    before.map(({ elo }) => elo),
    ranks,
  );
  return rateMatch(before, ranks).map(({ mu, sigma }, seat) => ({ mu, sigma, elo: elos[seat] as number }));
}

/** The best estimate of a bot's strength. Unlike a rating, it does not penalise a bot for having played few matches. */
export const estimateOf = ({ mu, elo }: Strength, system: RatingSystem): number => (system === "elo" ? elo : mu);

export function ratingOf({ mu, sigma, elo }: Strength, system: RatingSystem): Rating {
  return system === "elo" ? { value: elo, mu: null, sigma: null } : { value: provenSkill({ mu, sigma }), mu, sigma };
}
