import { plural } from "../../base/text.ts";
import type { BotSummary, Summary } from "../../match/output/summary.ts";
import { nobodyPlayed } from "../../tournament/result.ts";
import type { Contest } from "../contest.ts";
import type { Bot } from "../store/bots.ts";
import type { RatingChange } from "../store/matches.ts";
import { nextStrengths, ratingOf, type Strength } from "./ratings.ts";

function changeOf(before: Strength, after: Strength): RatingChange {
  const skill_change = ratingOf(after, "openskill").value - ratingOf(before, "openskill").value;
  return { skill_change, elo_change: after.elo - before.elo };
}

/** Lets the newest good version play in place of one that has failed, and tells the team. */
export function fallBack({ store }: Contest, bot: Bot, what: string): void {
  const good = store.versions.of(bot.id).find(({ status }) => status === "ok");
  if (good) store.bots.activate(bot.id, good.number);
  const outcome = good
    ? `Version ${good.number} plays instead.`
    : "No other version can play, so the bot is off the ladder and out of any final until you submit a new version.";
  store.messages.add(bot.user_id, `Version ${bot.active} of ${bot.name} ${what}. ${outcome}`);
}

/** A team's version that keeps being disqualified leaves the ladder. */
function retireIfBroken(contest: Contest, bot: Bot, { reason, detail }: BotSummary, match: number): void {
  const limit = contest.config.ladder["retire-after"];
  if (bot.user_id === null || limit === "never" || bot.strikes < limit || bot.status !== "ok") return;
  const what = `left the ladder after ${plural(bot.strikes, "disqualification")} in a row`;
  const report = `It ${what}.\nMatch ${match}, ${reason}: ${detail}`;
  contest.store.versions.settle(contest.activeVersion(bot), "runtime-error", report);
  fallBack(contest, bot, what);
}

/**
 * Stores a ladder match's result and all that follows from it in one commit. `seated` are the bots as they were when
 * the match started.
 */
export function recordResult(contest: Contest, match: number, seated: readonly Bot[], summary: Summary): void {
  const { database, bots, matches } = contest.store;
  database.transaction(() => {
    // Other matches may have ended meanwhile. A bot that was deleted still counts for its opponents.
    const current = seated.map((bot) => bots.find(bot.id));
    const before = seated.map((bot, seat) => (current[seat]?.active === bot.active ? (current[seat] as Bot) : bot));
    const ranks = summary.bots.map(({ rank }) => rank);
    const isRated = !nobodyPlayed(summary.bots, summary.turns);
    const after = isRated ? nextStrengths(before, ranks) : before.map(({ mu, sigma, elo }) => ({ mu, sigma, elo }));
    const hasWinner = isRated && ranks.filter((rank) => rank === 1).length === 1;
    for (const [seat, result] of summary.bots.entries()) {
      const bot = current[seat];
      if (!bot) continue;
      const isSameVersion = bot.active === seated[seat]?.active;
      const wins = bot.wins + Number(hasWinner && result.rank === 1);
      // The results of a replaced version say nothing about the active one.
      const strikes = result.reason ? bot.strikes + 1 : 0;
      const ofVersion = isSameVersion && { ...after[seat], fresh: bot.fresh + 1, strikes };
      if (!isSameVersion) after[seat] = before[seat] as Bot;
      const rated = { ...bot, ...ofVersion, matches: bot.matches + 1, wins };
      bots.rate(rated);
      if (isSameVersion) retireIfBroken(contest, rated, result, match);
    }
    const changes = before.map((bot, seat) => changeOf(bot, after[seat] as Strength));
    matches.finish(match, summary, changes);
  });
}
