import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { DisqualificationReason, FaultKind } from "../bot/supervise/status.ts";
import { hintsFor, logOf, type Misbehaviour } from "../match/check/advice.ts";
import { loadGame } from "../match/games/game-source.ts";
import { SUMMARY_FILE, type Summary } from "../match/output/summary.ts";
import type { Tournament } from "./folder.ts";
import type { BotFaults, TournamentReport } from "./report-types.ts";

/** What a stored result still says of a match whose folder was not kept. */
function recall(why: string): Misbehaviour {
  const [, kind = "", turn, text = ""] = /^([\w-]+)(?: on turn (\d+))?: (.*)$/s.exec(why) ?? [];
  if (turn === undefined) {
    return { reason: kind as DisqualificationReason, detail: text, first_fault: null, disqualified_turn: null };
  }
  const fault = { turn: Number(turn), kind: kind as FaultKind, why: text };
  return { reason: null, detail: null, first_fault: fault, disqualified_turn: null };
}

function exampleOf({ name, example: { folder, why } }: BotFaults): { bot: Misbehaviour; log: string } {
  const path = folder === null ? "" : join(folder, SUMMARY_FILE);
  const summary = existsSync(path) ? (JSON.parse(readFileSync(path, "utf8")) as Summary) : undefined;
  const bot = summary?.bots.find((each) => each.name === name);
  return bot ? { bot, log: logOf(folder, bot) } : { bot: recall(why), log: "" };
}

/** Adds the hints of `sky check` to each bot's faults, from its example. */
export async function withHints(report: TournamentReport, tournament: Tournament): Promise<TournamentReport> {
  const faults: BotFaults[] = [];
  // Reading a tournament runs no code of a user's game.
  const game =
    tournament.game.kind === "built-in" && report.faults.length > 0 ? await loadGame(tournament.game) : undefined;
  for (const each of report.faults) {
    const spec = tournament.bots.findLast(({ name }) => name === each.name);
    const hasPlayed = each.matches < (report.standings.find(({ name }) => name === each.name)?.matches ?? 0);
    const hints = spec
      ? await hintsFor({ ...exampleOf(each), spec, game: hasPlayed ? undefined : game, forOwner: true })
      : [];
    faults.push(hints.length > 0 ? { ...each, hints } : each);
  }
  return { ...report, faults };
}
