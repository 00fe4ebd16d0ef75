import { readdirSync, rmdirSync } from "node:fs";
import { GameError, InputError } from "../../base/errors.ts";
import { shortPath } from "../../base/paths.ts";
import type { Seed } from "../../game/random.ts";
import { loadGame } from "../../match/game-source.ts";
import { loadMatchFile, type MatchFile } from "../../match/match-file.ts";
import { playMatch } from "../../match/play-match.ts";
import { createRunFolder } from "../../match/run-folder.ts";
import type { Summary } from "../../match/summary.ts";
import { interruption } from "../interruption.ts";
import { lookOf, notice, printJson, writeLines } from "../output.ts";

export interface RunFlags {
  json?: boolean;
  seed?: Seed;
  jobs?: number;
  logs?: string;
  watch?: boolean;
  sandbox: boolean;
  queue?: string;
}

/** The frames of the game's own code, which are what its author needs. */
function gameFrames(stack: string | undefined, { game }: MatchFile): string {
  if (game.kind !== "module") return "";
  const lines = game.code.split("\n");
  const frames = (stack ?? "").split("\n").filter((frame) => frame.includes(`${game.path}:`));
  const quoted = frames.slice(0, 3).map((frame) => {
    const source = lines[Number(/:(\d+):\d+\)?$/.exec(frame)?.[1]) - 1]?.trim().slice(0, 160);
    return `\n  in ${/at (?:Object\.)?(\S+) \(/.exec(frame)?.[1] ?? "a function"}: ${source}`;
  });
  return quoted.join("");
}

async function warnOfEndlessLoops(file: MatchFile): Promise<void> {
  const { STALL_SECONDS, watchForStalls } = await import("./stall-watch.ts");
  watchForStalls((stack) => {
    const frames = gameFrames(stack, file);
    if (frames) notice(`The game has been in one call for ${STALL_SECONDS} s, and may be in an endless loop.${frames}`);
  });
}

async function playOne(file: MatchFile, flags: RunFlags): Promise<Summary> {
  if (file.game.kind === "module") await warnOfEndlessLoops(file);
  const screen = flags.json ? process.stderr : process.stdout;
  const watcher = flags.watch ? (await import("./watch.ts")).watchMatch(await loadGame(file.game), screen) : undefined;
  const folder = createRunFolder(file.logs, file.game.name);
  try {
    return await playMatch(file, { folder, signal: interruption(), ...watcher?.hooks });
  } catch (error) {
    watcher?.close();
    if (readdirSync(folder).length === 0) rmdirSync(folder);
    else notice(`What was played is kept in ${shortPath(folder)}`);
    throw error instanceof GameError
      ? new GameError(error.message + gameFrames((error.cause as Error | undefined)?.stack, file))
      : error;
  } finally {
    watcher?.close();
  }
}

export async function run(path: string, flags: RunFlags): Promise<void> {
  const file = await loadMatchFile(path, { seed: flags.seed, logs: flags.logs, sandbox: flags.sandbox && undefined });
  if (file.settings.sandbox === false) notice("The sandbox is off: these bots can do all that you can.");
  if (file.tournament) {
    if (flags.watch) throw new InputError("--watch draws one match. Follow a tournament with: sky view");
    const { runTournamentCommand } = await import("../tournament/run.ts");
    return await runTournamentCommand(file, flags);
  }
  if (flags.queue !== undefined)
    throw new InputError(`--queue is for tournaments, and ${path} has no \`tournament:\`.`);
  const summary = await playOne(file, flags);
  if (flags.json) printJson(summary);
  else await writeLines((await import("./report.ts")).reportMatch(summary, lookOf()));
}
