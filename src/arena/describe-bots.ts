// Bots as the API shows them.
import { parseLogLine } from "../match/output/bot-log.ts";
import type { BotSummary } from "../match/output/summary.ts";
import { openRunFile, readSummary } from "../viewer/runs/run-files.ts";
import type { BotDetails, BotEntry, Leaderboard, VersionEntry } from "./api.ts";
import type { Contest } from "./contest.ts";
import { ratingOf, type Strength } from "./ladder/ratings.ts";
import type { Bot } from "./store/bots.ts";
import type { Version } from "./store/versions.ts";

const LEADERBOARD_POINTS: number = 40;
const DETAIL_POINTS: number = 300;
const STDERR_LENGTH: number = 10 * 1024;

type Private = NonNullable<BotDetails["private"]>;

/** The bots on a game's ladder, best first. */
function rankedBots({ store, config }: Contest, game: string): Bot[] {
  const valueOfBot = (bot: Bot): number => ratingOf(bot, config.rating).value;
  return store.bots.healthy(game).sort((a, b) => valueOfBot(b) - valueOfBot(a));
}

export function describeBotEntry({ config, store }: Contest, bot: Bot): BotEntry {
  const { id, game, name, owner, color, language, matches, wins } = bot;
  const status = bot.disabled ? "disabled" : bot.status;
  const rating = ratingOf(bot, config.rating);
  const [label, entry] = [store.bots.label(bot), bot.chosen === 1];
  return { id, game, name, label, owner, color, language, status, version: bot.active, rating, matches, wins, entry };
}

export function describeVersion(contest: Contest, version: Version): VersionEntry {
  const { number, language, protocol, status, report, created } = version;
  return { number, language, protocol, status, report: contest.withoutServerPaths(report), created };
}

function historyOf({ store, config }: Contest, bot: Bot, points: number): BotDetails["history"] {
  const rounded = (then: Strength): number => Number(ratingOf(then, config.rating).value.toFixed(2));
  return store.bots.history(bot, points).map((then) => [then.matches, rounded(then)]);
}

type Ranked = { bot: Bot; entry: BotEntry } & Pick<Leaderboard[number], "rank" | "place">;

function rankedEntries(contest: Contest, game: string): Ranked[] {
  return contest.store.database.remember(`ladder ${game}`, () => {
    const [rows, teams]: [Ranked[], Ranked[]] = [[], []];
    for (const bot of rankedBots(contest, game)) {
      const entry = describeBotEntry(contest, bot);
      const equalIn = (list: Ranked[]): Ranked | undefined =>
        list.at(-1)?.entry.rating.value === entry.rating.value ? list.at(-1) : undefined;
      const place = bot.user_id === null ? null : (equalIn(teams)?.place ?? teams.length + 1);
      const row = { bot, entry, rank: equalIn(rows)?.rank ?? rows.length + 1, place };
      rows.push(row);
      if (place !== null) teams.push(row);
    }
    return rows;
  });
}

export function describeLeaderboard(
  contest: Contest,
  game: string,
  wanted: { limit?: number; history: boolean },
): Leaderboard {
  return rankedEntries(contest, game)
    .slice(0, wanted.limit)
    .map(({ bot, entry, rank, place }) => ({
      ...entry,
      rank,
      place,
      history: wanted.history ? historyOf(contest, bot, LEADERBOARD_POINTS) : [],
    }));
}

/** Why a bot was disqualified, or else its first fault. */
export function troubleOf({ reason, detail, first_fault: fault }: BotSummary): string | null {
  return reason ? `${reason}: ${detail}` : fault && `${fault.kind} on turn ${fault.turn}: ${fault.why}`;
}

export async function firstStderr(folder: string, log: string): Promise<string> {
  const file = await openRunFile(folder, log);
  let stderr = "";
  try {
    for await (const line of file?.readLines({ autoClose: false }) ?? []) {
      const parsed = parseLogLine(line);
      if (parsed?.channel === "stderr") stderr += `${parsed.text}\n`;
      if (stderr.length >= STDERR_LENGTH) break;
    }
  } finally {
    await file?.close();
  }
  return stderr.slice(0, STDERR_LENGTH);
}

async function lastMatchOf(contest: Contest, bot: Bot): Promise<Private["last"]> {
  const { store } = contest;
  const [match] = store.matches.list({ bot: bot.id, live: false, limit: 1 });
  if (!match) return null;
  const folder = store.folderOf("matches", match.id);
  const seat = store.matches.seats(match.id).findIndex(({ bot_id }) => bot_id === bot.id);
  const result = (await readSummary(folder))?.bots[seat];
  if (!result) return null;
  const error = troubleOf(result);
  const stderr = contest.withoutServerPaths(await firstStderr(folder, result.log));
  return { match: String(match.id), error: error && contest.withoutServerPaths(error), stderr };
}

export async function describeBotDetails(contest: Contest, bot: Bot, isPrivy: boolean): Promise<BotDetails> {
  const { rank = null, place = null } = rankedEntries(contest, bot.game).find(({ entry }) => entry.id === bot.id) ?? {};
  const shown = { ...describeBotEntry(contest, bot), rank, place, history: historyOf(contest, bot, DETAIL_POINTS) };
  if (!isPrivy) return { ...shown, private: null };
  const versions = contest.store.versions.of(bot.id).map((version) => describeVersion(contest, version));
  return { ...shown, private: { versions, last: await lastMatchOf(contest, bot) } };
}
