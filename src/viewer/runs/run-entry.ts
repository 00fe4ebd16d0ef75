import { messageOf } from "../../base/errors.ts";
import { REPLAY_FILE, type ReplayHeader } from "../../match/replay/replay-format.ts";
import type { TournamentReport } from "../../tournament/report-types.ts";
import type { TuneSummary } from "../../tuning/report-types.ts";
import type { RunEntry } from "../api.ts";
import { unfinishedState } from "../live/match-feed.ts";
import { ReplayTail } from "../live/replay-tail.ts";
import type { Run } from "./logs-folder.ts";
import { openRunFile, readSummary, statRunFile } from "./run-files.ts";

/** The most bots that an entry names. */
const NAMED: number = 8;

type Details = Partial<Omit<RunEntry, "id" | "kind">>;

async function readHeader(folder: string): Promise<ReplayHeader | undefined> {
  const file = await openRunFile(folder, REPLAY_FILE);
  if (!file) return undefined;
  const tail = new ReplayTail(file, () => {});
  return tail.header().finally(() => tail.close());
}

export async function matchDetails(folder: string): Promise<Details> {
  const [summary, header, replay] = await Promise.all([
    readSummary(folder),
    readHeader(folder),
    statRunFile(folder, REPLAY_FILE),
  ]);
  const started = header && { started: header.started };
  if (summary) {
    const bots = summary.bots.map(({ name, rank, score, status }) => ({
      name,
      rank,
      score,
      disqualified: status === "disqualified",
    }));
    return { ...started, game: summary.game, length: summary.turns, bots: bots.slice(0, NAMED) };
  }
  const bots = header?.bots.slice(0, NAMED).map((name) => ({ name, rank: null, score: null, disqualified: false }));
  return { ...started, game: header?.game ?? "", state: unfinishedState(replay?.mtimeMs ?? 0), bots: bots ?? [] };
}

/** A line of the list of runs. One that cannot be read says why, and leaves the rest of the list alone. */
export async function runEntry(run: Run, details: (run: Run) => Promise<Details>): Promise<RunEntry> {
  const { id, kind, born } = run;
  const known = await details(run).catch((error: unknown): Details => ({ problem: messageOf(error) }));
  return { id, kind, game: "", started: new Date(born).toISOString(), state: "over", bots: [], length: null, ...known };
}

export function tournamentDetails(report: TournamentReport): Details {
  const { game, started, running, complete, matches, standings } = report;
  const bots = standings.slice(0, NAMED).map(({ name, rank }) => ({ name, rank, score: null, disqualified: false }));
  const format = report.sprt ? "sequential test" : report.tournament.format;
  return { game, format, started, state: running ? "live" : complete ? "over" : "stalled", length: matches, bots };
}

export function tuneDetails({ game, bot, started, running, complete, matches }: TuneSummary): Details {
  const bots = [{ name: bot, rank: null, score: null, disqualified: false }];
  return { game, started, state: running ? "live" : complete ? "over" : "stalled", length: matches, bots };
}
