import { type ChildProcess, spawn } from "node:child_process";
import { existsSync, lstatSync, mkdtempSync, readdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { isLocked, takeLock } from "../database.ts";

const LOCK_FILE: string = "in-use";

/**
 * A shell script that deletes the folder once its input closes, which happens when Sky exits. The pause lets Sky's
 * children stop writing.
 */
const JANITOR: string = 'read _; sleep 1; exec rm -rf -- "$1"';

/** Cleans up folders whose janitor process was killed too, for example by a power cut. */
function removeAbandoned(parent: string, prefix: string): void {
  for (const name of readdirSync(parent).filter((entry) => entry.startsWith(prefix))) {
    const path = join(parent, name);
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (!stats?.isDirectory() || stats.uid !== process.geteuid?.()) continue;
    const lock = join(path, LOCK_FILE);
    try {
      if (existsSync(lock) && !isLocked(lock)) rmSync(path, { recursive: true, force: true });
    } catch (error) {
      // Its owner may have removed it just now.
      if (existsSync(lock)) throw error;
    }
  }
}

/** A temporary folder that goes away however this process ends. */
export class WorkFolder {
  readonly path: string;
  readonly #janitor: ChildProcess;
  #unlock: (() => void) | undefined;

  constructor(parent: string, prefix: string) {
    removeAbandoned(parent, prefix);
    this.path = mkdtempSync(join(parent, prefix));
    this.#janitor = spawn("/bin/sh", ["-c", JANITOR, "sky-janitor", this.path], {
      detached: true,
      env: { PATH: process.env.PATH },
      stdio: ["pipe", "ignore", "ignore"],
    });
    // If the janitor cannot start, the next run cleans up.
    this.#janitor.on("error", () => {});
    try {
      // The file gets its name only once it is locked, so a new folder never looks abandoned.
      const unnamed = join(this.path, `${LOCK_FILE}.part`);
      this.#unlock = takeLock(unnamed);
      renameSync(unnamed, join(this.path, LOCK_FILE));
    } catch (error) {
      this.remove();
      throw error;
    }
  }

  remove(): void {
    try {
      rmSync(this.path, { recursive: true, force: true });
    } finally {
      this.#unlock?.();
      this.#janitor.kill("SIGKILL");
    }
  }
}
