import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { InputError, SandboxLost } from "../base/errors.ts";
import type { BotSpec } from "../bot/spec.ts";
import { hintsFor, logOf } from "../match/check/advice.ts";
import { loadMatchFile, type MatchFile, type MatchFileOverrides } from "../match/config/match-file.ts";
import type { MatchDescription } from "../match/config/match-schema.ts";
import { loadGame } from "../match/games/game-source.ts";
import { writeSummary } from "../match/output/match-files.ts";
import { inRunFolder } from "../match/output/run-folder.ts";
import { type StoredPlan, storePlan } from "../match/output/stored-plan.ts";
import { hasFault, type Summary } from "../match/output/summary.ts";
import type { PlayOptions } from "../match/plan.ts";
import { playMatch } from "../match/play/play-match.ts";

export interface MatchOptions
  extends MatchFileOverrides,
    Pick<PlayOptions, "signal" | "keepFiles" | "onStart" | "onTurn"> {}

/** What `playMatchFile` needs of a match file. */
export type PlayableMatch = StoredPlan & Pick<MatchFile, "logs" | "skipped" | "warnings">;

const MOST_TRIES: number = 3;

/** A match whose sandbox was ended from outside has no result, and starts again from the beginning. */
async function playWithRetries(
  file: PlayableMatch,
  options: PlayOptions & { folder: string },
  losses: string[],
): Promise<Summary> {
  try {
    return await playMatch(file, options);
  } catch (error) {
    if (!(error instanceof SandboxLost) || losses.push(`The match was played again. ${error.message}`) === MOST_TRIES)
      throw error;
    for (const name of readdirSync(options.folder)) rmSync(join(options.folder, name), { recursive: true });
    return playWithRetries(file, options, losses);
  }
}

/** Plays a file's one match. Its summary also has the skipped entries, and hints for each bot that misbehaved. */
export async function playMatchFile(file: PlayableMatch, options: PlayOptions & { folder: string }): Promise<Summary> {
  const losses: string[] = [];
  const onStart: PlayOptions["onStart"] = (header) => {
    storePlan(options.folder, file);
    options.onStart?.(header);
  };
  const summary = await playWithRetries(file, { ...options, onStart }, losses);
  const { skipped } = file;
  const warnings = [...file.warnings, ...losses];
  if (skipped.length + warnings.length === 0 && !summary.bots.some(hasFault)) return summary;
  if (skipped.length > 0) summary.skipped = skipped;
  if (warnings.length > 0) summary.warnings = [...warnings, ...(summary.warnings ?? [])];
  const game = await loadGame(file.game);
  for (const [seat, bot] of summary.bots.entries()) {
    if (!hasFault(bot)) continue;
    const spec = file.bots[seat] as BotSpec;
    bot.hints = await hintsFor({ bot, spec, game, log: logOf(summary.folder, bot), forOwner: true });
  }
  writeSummary(options.folder, summary);
  return summary;
}

export function runLoadedMatch(
  file: MatchFile,
  { signal, keepFiles, onStart, onTurn }: MatchOptions,
): Promise<Summary> {
  return inRunFolder(file.logs, file.game.name, (folder) =>
    playMatchFile(file, { folder, signal, keepFiles, onStart, onTurn }),
  );
}

/**
 * `sky run` for one match. Takes a match file's path, or an object with its keys, whose paths are relative to the
 * current folder.
 */
export async function runMatch(match: string | MatchDescription, options: MatchOptions = {}): Promise<Summary> {
  const file = await loadMatchFile(match, options);
  if (file.tournament) throw new InputError("This match file has a `tournament:` section. Call runTournament.");
  if (file.tune) throw new InputError("This match file has a `tune:` section. Call runTune.");
  return await runLoadedMatch(file, options);
}
