import { existsSync, mkdirSync, renameSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { plural } from "../../base/text.ts";
import { REPLAY_FILE } from "../replay/replay-format.ts";
import { ReplayWriter } from "../replay/replay-writer.ts";
import { BotLog, logFileNames } from "./bot-log.ts";
import { type BotSummary, SUMMARY_FILE, type Summary } from "./summary.ts";

const FLUSH_MS: number = 200;

type Standing = Pick<BotSummary, "name" | "rank" | "score" | "game_status" | "penalty" | "reason">;

/** The `game-summary` channel. It says no more of the others than a spectator knows. */
export function summaryLines(bots: readonly Standing[], seat: number, turns: number, hideScores: boolean): string[] {
  const own = bots[seat];
  const lines = bots.map((bot, index) => {
    const score = hideScores && index !== seat ? "" : `, score ${bot.score}`;
    const penalty = bot.penalty > 0 && score ? ` after a penalty of ${bot.penalty}` : "";
    const out = bot.reason ? `, disqualified (${bot.reason})` : "";
    return {
      rank: bot.rank,
      text: `${bot.rank}. ${bot.name}${index === seat ? " (you)" : ""}${score}${penalty}${out}`,
    };
  });
  const outcome = own?.game_status === "drawn" ? "drew" : own?.game_status;
  const headline = `You ${outcome} after ${plural(turns, "turn")}: rank ${own?.rank} of ${bots.length}.`;
  return [headline, ...lines.sort((a, b) => a.rank - b.rank).map(({ text }) => text)];
}

/** Its usual name may be a bot's, whose log never has a tilde. */
export function openRefereeLog(folder: string, names: readonly string[], limit: number): BotLog {
  mkdirSync(folder, { recursive: true });
  const isTaken = logFileNames(names).some((name) => name.toLowerCase() === "referee.log");
  const path = join(folder, isTaken ? "referee~.log" : "referee.log");
  writeFileSync(path, "");
  return new BotLog(path, limit);
}

/** Writes atomically. */
export function writeSummary(folder: string, summary: Summary): void {
  const path = join(folder, SUMMARY_FILE);
  writeFileSync(`${path}.part`, `${JSON.stringify(summary, null, 2)}\n`);
  renameSync(`${path}.part`, path);
}

/** Everything that a match leaves in its folder. With no folder it writes nothing. */
export class MatchFiles {
  readonly folder: string | null;
  readonly logNames: string[];
  readonly logs: BotLog[];
  readonly replay: ReplayWriter | undefined;
  readonly #timer: NodeJS.Timeout | undefined;

  constructor(folder: string | null, names: readonly string[], logLimit: number, onError: (error: unknown) => void) {
    this.folder = folder === null ? null : resolve(folder);
    this.logNames = logFileNames(names);
    this.logs = this.logNames.map((name) => new BotLog(this.folder && join(this.folder, name), logLimit));
    if (this.folder === null) return;
    mkdirSync(this.folder, { recursive: true });
    this.replay = new ReplayWriter(join(this.folder, REPLAY_FILE));
    this.#timer = setInterval(() => {
      try {
        this.replay?.flush();
        for (const log of this.logs) log.flush();
      } catch (error) {
        onError(error);
      }
    }, FLUSH_MS).unref();
  }

  /** Makes a folder for the files that one of a seat's programs writes: files/NAME, then files/NAME~2 and so on. */
  newKeepFolder(seat: number): string | undefined {
    if (this.folder === null) return undefined;
    const stem = join(this.folder, "files", basename(this.logNames[seat] ?? "", ".log"));
    let folder = stem;
    for (let program = 2; existsSync(folder); program++) folder = `${stem}~${program}`;
    mkdirSync(folder, { recursive: true });
    return folder;
  }

  /** The summary is written last, and atomically, so that its presence shows that the folder is complete. */
  close(endOfLog: (seat: number) => string[], summary?: Summary): void {
    clearInterval(this.#timer);
    if (this.folder === null) return;
    this.replay?.flush();
    for (const [seat, log] of this.logs.entries()) log.close(endOfLog(seat));
    if (summary) writeSummary(this.folder, summary);
  }
}
