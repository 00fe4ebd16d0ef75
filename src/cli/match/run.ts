import { existsSync } from "node:fs";
import { GameError, InputError } from "../../base/errors.ts";
import { shortPath } from "../../base/paths.ts";
import { excerpt } from "../../base/text.ts";
import type { Seed } from "../../game/random.ts";
import { type PlayableMatch, playMatchFile } from "../../library/matches.ts";
import { loadMatchFile, type MatchFile } from "../../match/config/match-file.ts";
import { loadGame } from "../../match/games/game-source.ts";
import { inRunFolder } from "../../match/output/run-folder.ts";
import type { Summary } from "../../match/output/summary.ts";
import { interruption } from "../interruption.ts";
import { lookOf, notice, printJson, writeLines } from "../output.ts";
import { gameFrames, warnOfEndlessLoops } from "./game-frames.ts";
import { reportMatch, skippedLines, warningLines } from "./report.ts";

export interface RunFlags {
  json?: boolean;
  seed?: Seed;
  jobs?: number;
  logs?: string;
  watch?: boolean;
  keepFiles?: boolean;
  sandbox: boolean;
  queue?: string;
}

export async function playOne(file: PlayableMatch, flags: RunFlags): Promise<Summary> {
  await warnOfEndlessLoops(file.game);
  const screen = flags.json ? process.stderr : process.stdout;
  const watcher = flags.watch ? (await import("./watch.ts")).watchMatch(await loadGame(file.game), screen) : undefined;
  let kept = "";
  try {
    return await inRunFolder(file.logs, file.game.name, (folder) => {
      kept = folder;
      return playMatchFile(file, { folder, signal: interruption(), keepFiles: flags.keepFiles, ...watcher?.hooks });
    });
  } catch (error) {
    watcher?.close();
    if (existsSync(kept)) notice(`The turns played so far are saved in ${shortPath(kept)}`);
    throw error instanceof GameError
      ? new GameError(error.message + gameFrames((error.cause as Error | undefined)?.stack, file.game))
      : error;
  } finally {
    watcher?.close();
  }
}

export function checkSandbox(file: PlayableMatch, flags: RunFlags): void {
  if (file.settings.sandbox === false)
    notice("The sandbox is off: these bots can do anything that your user account can.");
  if (flags.keepFiles && file.settings.sandbox !== true) {
    throw new InputError(
      "--keep-files needs Sky's own sandbox, because that is what gives a bot a writable copy of its folder.",
    );
  }
}

export async function printSummary(summary: Summary, { json }: RunFlags): Promise<void> {
  if (!json) return await writeLines(reportMatch(summary, lookOf()));
  printJson(summary);
  await writeLines([...skippedLines(summary.skipped), ...warningLines(summary.warnings)], process.stderr);
}

export async function runFile(file: MatchFile, flags: RunFlags): Promise<void> {
  checkSandbox(file, flags);
  if (file.tune) return await (await import("../tuning/run.ts")).runTuneCommand(file, flags);
  if (file.tournament) {
    if (flags.watch) throw new InputError("--watch shows a single match. To follow a tournament, run: sky view");
    for (const warning of file.warnings) notice(`Warning: ${warning}`);
    if (file.skipped.length > 0) {
      const names = excerpt(file.skipped.map(({ name }) => name).join(", "), 1000);
      notice(`Skipped (\`sky standings\` shows why): ${names}`);
    }
    const { runTournamentCommand } = await import("../tournament/run.ts");
    return await runTournamentCommand(file, flags);
  }
  await printSummary(await playOne(file, flags), flags);
}

export async function run(path: string, flags: RunFlags): Promise<void> {
  const overrides = { seed: flags.seed, logs: flags.logs, sandbox: flags.sandbox && undefined };
  const file = await loadMatchFile(path, overrides, { queued: flags.queue !== undefined });
  if (flags.queue !== undefined && !file.tournament && !file.tune) {
    throw new InputError(`--queue is for tournaments, and ${path} has no \`tournament:\`.`);
  }
  await runFile(file, flags);
}
