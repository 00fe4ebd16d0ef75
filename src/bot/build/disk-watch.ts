import { rmSync, statfsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { codeOf } from "../../base/errors.ts";

const SAMPLE_MS: number = 10;
const FULL_BYTES: number = 64 * 1024;
/** About what a compiler can write between two samples, and delete again when the disk refuses it. */
const NEARLY_FULL_BYTES: number = 16 * 2 ** 20;
const NO_SPACE: RegExp = /no space left|ENOSPC/i;

function freeBytes(folder: string): number {
  const { blocks, bsize, bfree, bavail, files, ffree } = statfsSync(folder);
  if (files > 0 && ffree === 0) return 0;
  return blocks === 0 ? Infinity : bsize * (process.geteuid?.() === 0 ? bfree : bavail);
}

/** A disk quota does not show in the free space that the disk reports. */
function isOverQuota(folder: string): boolean {
  const path = join(folder, `room-${process.pid}`);
  try {
    writeFileSync(path, Buffer.alloc(FULL_BYTES));
    return false;
  } catch (error) {
    return codeOf(error) === "EDQUOT" || codeOf(error) === "ENOSPC";
  } finally {
    rmSync(path, { force: true });
  }
}

/** Finds out whether a disk was full during a build. A build can print anything, so the disk itself is asked. */
export class DiskWatch {
  readonly #least: Map<string, number>;
  readonly #timer: NodeJS.Timeout;

  /** `folders` are Sky's own, on the disks that the build writes to. */
  constructor(folders: readonly string[]) {
    this.#least = new Map(folders.map((folder) => [folder, Infinity]));
    this.#sample();
    this.#timer = setInterval(() => this.#sample(), SAMPLE_MS);
  }

  close(): void {
    clearInterval(this.#timer);
  }

  /**
   * The folder whose disk filled up, if any. The build's own error is trusted only if the disk was seen to be nearly
   * full.
   */
  fullFolder(log: string): string | undefined {
    this.#sample();
    const mark = NO_SPACE.test(log) ? NEARLY_FULL_BYTES : FULL_BYTES;
    return [...this.#least].find(([folder, least]) => least < mark || isOverQuota(folder))?.[0];
  }

  #sample(): void {
    for (const [folder, least] of this.#least) {
      try {
        this.#least.set(folder, Math.min(least, freeBytes(folder)));
      } catch {
        // The folder is gone. The build will report that when it ends.
      }
    }
  }
}
