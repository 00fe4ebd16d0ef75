import { readFileSync } from "node:fs";
import { join } from "node:path";
import { loadMatchFile } from "../match/config/match-file.ts";
import type { PlayOptions } from "../match/plan.ts";
import { playMatch } from "../match/play/play-match.ts";
import type { Frame } from "../match/replay/replay-format.ts";
import { openReplay } from "../match/replay/replay-reader.ts";
import { temporaryFolder } from "./index.ts";

/**
 * Plays a real match from a match file's keys, in a temporary project that holds `files`. A bot's name is looked up
 * in that project and then among the bundled bots. The time limits are wide unless the test sets its own.
 */
export async function play(
  { files = {}, ...keys }: { game: string; files?: Record<string, string | Uint8Array> } & Record<string, unknown>,
  options: Partial<PlayOptions> = {},
) {
  const timeouts = { init: 60, move: 30, ...(keys.timeouts as object) };
  const project = temporaryFolder({ ...files, "match.yaml": JSON.stringify({ seed: 1, ...keys, timeouts }) });
  const folder = join(project, "logs", "match");
  const summary = await playMatch(await loadMatchFile(join(project, "match.yaml")), { folder, ...options });
  return {
    summary,
    project,
    folder,
    log: (seat: number) => readFileSync(join(folder, summary.bots[seat].log), "utf8"),
    frames: () => readFrames(folder),
  };
}

/** Every frame of a replay, so that the index is the turn. */
export async function readFrames(folder: string) {
  const { header, frames } = await openReplay(folder);
  const all: Frame[] = [header.start];
  for await (const frame of frames) all.push(frame);
  return all;
}
