import { appendFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { writeSummary } from "../../match/output/match-files.ts";
import { SUMMARY_FILE, type Summary } from "../../match/output/summary.ts";
import { REPLAY_FILE } from "../../match/replay/replay-format.ts";
import { type Archive, filesInArchive } from "./archive.ts";

/** Puts what workers send of one match into its folder on the coordinator. */
export class Delivery {
  readonly #folder: string;
  #attempt: string | undefined;
  #replayBytes: number = 0;

  constructor(folder: string) {
    this.#folder = resolve(folder);
  }

  /** A piece of a replay that is still growing. The attempt that started last is the one shown. */
  grow(attempt: string, offset: number, bytes: Buffer): void {
    if (offset === 0) this.#begin(attempt);
    if (attempt === this.#attempt && offset === this.#replayBytes) this.#append(bytes);
  }

  /** Writes the finished folder, or removes it where none was kept. Returns the summary with this machine's paths. */
  finish(attempt: string, archive: Archive<unknown>, summary: Summary | undefined): Summary | undefined {
    const [root, ...entries] = filesInArchive(archive);
    if (!root) {
      rmSync(this.#folder, { recursive: true, force: true });
      return summary && { ...summary, folder: null };
    }
    if (attempt !== this.#attempt) this.#begin(attempt);
    for (const { file, content } of entries) {
      if (file.kind !== "file" || file.path.includes("/") || file.path === SUMMARY_FILE) continue;
      // Someone may be following the replay, so it only ever grows.
      if (file.path === REPLAY_FILE) this.#append(content.subarray(this.#replayBytes));
      else writeFileSync(join(this.#folder, file.path), content);
    }
    if (!summary) return undefined;
    const here = { ...summary, folder: this.#folder };
    writeSummary(this.#folder, here);
    return here;
  }

  #begin(attempt: string): void {
    this.#attempt = attempt;
    this.#replayBytes = 0;
    rmSync(this.#folder, { recursive: true, force: true });
    mkdirSync(this.#folder, { recursive: true });
  }

  #append(bytes: Buffer): void {
    appendFileSync(join(this.#folder, REPLAY_FILE), bytes);
    this.#replayBytes += bytes.length;
  }
}
