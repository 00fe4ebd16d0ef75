// OpenSkill is slow to load, so import this file only where its ratings are wanted.
import { ordinal, rate, rating } from "openskill";

/** A bot's strength as a normal distribution. */
export interface Skill {
  mu: number;
  sigma: number;
}

export function newSkill(): Skill {
  return rating();
}

/** The skills after one match, by seat. A lower rank is better, and equal ranks are a tie. */
export function rateMatch(skills: readonly Skill[], ranks: readonly number[]): Skill[] {
  const teams = skills.map(({ mu, sigma }) => [{ mu, sigma }]);
  return rate(teams, { rank: [...ranks] }).map(([skill]) => skill as Skill);
}

/** A strength that the bot very likely has: the mean less three deviations. A ladder sorts by it. */
export function provenSkill(skill: Skill): number {
  return ordinal(skill);
}
