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

/** By seat, after a match in which the seats finished in this `order`. */
function rateOrder(skills: readonly Skill[], order: readonly number[]): Skill[] {
  const rated = rate(order.map((seat) => [{ mu: skills[seat]?.mu ?? 0, sigma: skills[seat]?.sigma ?? 0 }]));
  return skills.map((_, seat) => rated[order.indexOf(seat)]?.[0] as Skill);
}

/**
 * The skills after one match, by seat. A lower rank is better, and equal ranks are tied. OpenSkill's own rule for
 * ties has bots share one place's credit, which puts three joint winners below the fourth. Here they take turns at the
 * places that they cover, and get the mean of the results.
 */
export function rateMatch(skills: readonly Skill[], ranks: readonly number[]): Skill[] {
  const rankOf = (seat: number): number => ranks[seat] as number;
  const muOf = (seat: number): number => (skills[seat] as Skill).mu;
  const order = [...skills.keys()].sort((a, b) => rankOf(a) - rankOf(b) || muOf(a) - muOf(b));
  const plain = rateOrder(skills, order);
  const after = plain.map(({ mu, sigma }) => ({ mu, variance: sigma ** 2 }));
  // The order within one tie changes nothing of what another adds, so each is averaged by itself.
  for (const rank of new Set(ranks)) {
    const tied = order.filter((seat) => rankOf(seat) === rank);
    for (let turn = 1; turn < tied.length; turn++) {
      const turned = order.toSpliced(
        order.indexOf(tied[0] as number),
        tied.length,
        ...tied.slice(turn),
        ...tied.slice(0, turn),
      );
      rateOrder(skills, turned).forEach(({ mu, sigma }, seat) => {
        const [sum, base] = [after[seat] as (typeof after)[number], plain[seat] as Skill];
        sum.mu += (mu - base.mu) / tied.length;
        sum.variance += (sigma ** 2 - base.sigma ** 2) / tied.length;
      });
    }
  }
  return after.map(({ mu, variance }) => ({ mu, sigma: Math.sqrt(variance) }));
}

/** A strength that the bot very likely has: the mean minus three standard deviations. A ladder sorts by it. */
export function provenSkill(skill: Skill): number {
  return ordinal(skill);
}
