import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadMatchFile } from "../src/match/config/match-file.ts";
import { createRunFolder } from "../src/match/output/run-folder.ts";
import type { Summary } from "../src/match/output/summary.ts";
import { playMatch } from "../src/match/play/play-match.ts";

/** Writes a match file for rock-paper-scissors with `keys`, and otherwise the defaults. */
export function matchFile(folder: string, rounds: number, keys: object): string {
  const path = join(folder, "match.yaml");
  writeFileSync(path, JSON.stringify({ game: "rock-paper-scissors", options: { rounds }, ...keys }));
  return path;
}

/** Plays with the replay and the logs on. The seconds run from turn 1 until all is written. */
export async function playTimed(path: string): Promise<{ seconds: number; summary: Summary; folder: string }> {
  const file = await loadMatchFile(path);
  let began = 0;
  function onStart(): void {
    began = performance.now();
  }
  const folder = createRunFolder(file.logs, "bench");
  const summary = await playMatch(file, { folder, onStart });
  return { seconds: (performance.now() - began) / 1000, summary, folder };
}
