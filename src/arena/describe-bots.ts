// Bots as the API shows them.
import { parseLogLine } from "../match/output/bot-log.ts";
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
export function rankedBots({ store, config }: Contest, game: string): Bot[] {
  const valueOfBot = (bot: Bot): number => ratingOf(bot, config.rating).value;
  return store.bots.healthy(game).sort((a, b) => valueOfBot(b) - valueOfBot(a));
}

export function describeBotEntry({ config }: Contest, bot: Bot): BotEntry {
  const { id, game, name, owner, color, language, matches, wins } = bot;
  const status = bot.disabled ? "disabled" : bot.status;
  const rating = ratingOf(bot, config.rating);
  return { id, game, name, owner, color, language, status, version: bot.active, rating, matches, wins };
}

export function describeVersion({ number, language, protocol, status, report, created }: Version): VersionEntry {
  return { number, language, protocol, status, report, created };
}

function historyOf({ store, config }: Contest, bot: Bot, points: number): BotDetails["history"] {
  const rounded = (then: Strength): number => Number(ratingOf(then, config.rating).value.toFixed(2));
  return store.bots.history(bot, points).map((then) => [then.matches, rounded(then)]);
}

function rankedEntries(contest: Contest, game: string): { bot: Bot; entry: BotEntry; rank: number }[] {
  return contest.store.database.remember(`ladder ${game}`, () => {
    const rows: ReturnType<typeof rankedEntries> = [];
    for (const bot of rankedBots(contest, game)) {
      const [entry, above] = [describeBotEntry(contest, bot), rows.at(-1)];
      rows.push({ bot, entry, rank: above?.entry.rating.value === entry.rating.value ? above.rank : rows.length + 1 });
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
    .map(({ bot, entry, rank }) => ({
      ...entry,
      rank,
      history: wanted.history ? historyOf(contest, bot, LEADERBOARD_POINTS) : [],
    }));
}

async function firstStderr(folder: string, log: string): Promise<string> {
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

async function lastMatchOf({ store }: Contest, bot: Bot): Promise<Private["last"]> {
  const [match] = store.matches.list({ bot: bot.id, live: false, limit: 1 });
  if (!match) return null;
  const folder = store.folderOf("matches", match.id);
  const seat = store.matches.seats(match.id).findIndex(({ bot_id }) => bot_id === bot.id);
  const result = (await readSummary(folder))?.bots[seat];
  if (!result) return null;
  const fault = result.first_fault && `${result.first_fault.kind} on turn ${result.first_fault.turn}`;
  const error = result.reason ? `${result.reason}: ${result.detail}` : fault && `${fault}: ${result.first_fault?.why}`;
  return { match: String(match.id), error, stderr: await firstStderr(folder, result.log) };
}

export async function describeBotDetails(contest: Contest, bot: Bot, isPrivy: boolean): Promise<BotDetails> {
  const rank = rankedEntries(contest, bot.game).find(({ entry }) => entry.id === bot.id)?.rank ?? null;
  const shown = { ...describeBotEntry(contest, bot), rank, history: historyOf(contest, bot, DETAIL_POINTS) };
  if (!isPrivy) return { ...shown, private: null };
  const versions = contest.store.versions.of(bot.id).map(describeVersion);
  return { ...shown, private: { versions, last: await lastMatchOf(contest, bot) } };
}
