// What the tournament and queue topics share: a project with a C bot, and a way to watch `sky` run.
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packagePath } from "../src/base/package.ts";

/** Plays its first argument, after computing for as many microseconds as its second says. */
const BOT: string = String.raw`
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
static long microseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return now.tv_sec * 1000000 + now.tv_nsec / 1000;
}
int main(int count, char **arguments) {
  static char line[65536];
  while (fgets(line, sizeof line, stdin) && !strstr(line, "game_over")) {
    if (strstr(line, "init_bot")) puts("OK");
    else if (strstr(line, "get_move")) {
      if (count > 2) for (long end = microseconds() + atol(arguments[2]); microseconds() < end;) {}
      int turn = atoi(strstr(line, "\"turn\":") + 7);
      if (strcmp(arguments[1], "columns")) printf("{\"turn\":%d,\"move\":%s}\n", turn, arguments[1]);
      else printf("{\"turn\":%d,\"move\":%d}\n", turn, turn % 7);
    }
    fflush(stdout);
  }
}`;

export const ROCK: string = '"rock"';
/** In connect-four, the columns in turn. */
export const COLUMNS: string = "columns";

export interface Usage {
  seconds: number;
  /** Of the process itself. */
  cpuSeconds: number;
  /** The peaks of the process and of its children, added up. */
  megabytes: number;
}

function readProc(pid: number | string | undefined, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, "utf8");
  } catch {
    return "";
  }
}

/** Samples a process and its children until `stop`. */
export function watchUsage({ pid }: ChildProcess): { stop(): Usage } {
  const began = performance.now();
  const peaks = new Map<string, number>();
  let cpuSeconds = 0;
  function sample(): void {
    for (const each of [String(pid), ...readProc(pid, `task/${pid}/children`).split(" ").filter(Boolean)]) {
      const kilobytes = /VmHWM:\s*(\d+)/.exec(readProc(each, "status"))?.[1];
      // A child that has forked but not yet started its program shows its parent's memory, so it must be seen twice.
      if (kilobytes) peaks.set(each, peaks.has(each) ? Number(kilobytes) / 1024 : 0);
    }
    const [user, system] = readProc(pid, "stat").split(") ")[1]?.split(" ").slice(11, 13) ?? [];
    cpuSeconds = (Number(user) + Number(system)) / 100 || cpuSeconds;
  }
  const timer = setInterval(sample, 50);
  return {
    stop(): Usage {
      sample();
      clearInterval(timer);
      const megabytes = [...peaks.values()].reduce((total, peak) => total + peak, 0);
      return { seconds: (performance.now() - began) / 1000, cpuSeconds, megabytes };
    },
  };
}

export class Lab {
  readonly folder: string = mkdtempSync(join(tmpdir(), "sky-bench-"));
  readonly bot: string = join(this.folder, "bot");

  static async use(work: (lab: Lab) => Promise<void>): Promise<void> {
    const lab = new Lab();
    try {
      execFileSync("cc", ["-O2", "-o", lab.bot, "-xc", "-"], { input: BOT });
      await work(lab);
    } finally {
      rmSync(lab.folder, { recursive: true, force: true });
    }
  }

  bots(count: number, ...args: string[]): object[] {
    return Array.from({ length: count }, (_, index) => ({ name: `bot${index}`, path: this.bot, args }));
  }

  /** Writes a match file: by default one-turn matches between two bots. */
  file(tournament: object, keys: object = {}): string {
    const path = join(this.folder, "tournament.yaml");
    const game = "game" in keys ? {} : { game: "rock-paper-scissors", options: { rounds: 1 } };
    writeFileSync(path, JSON.stringify({ ...game, bots: this.bots(2, ROCK), seed: 1, tournament, ...keys }));
    return path;
  }

  start(...args: string[]): ChildProcess {
    const stdio: ["ignore", "ignore", "pipe"] = ["ignore", "ignore", "pipe"];
    return spawn(process.execPath, [packagePath("bin/sky.js"), ...args], { cwd: this.folder, stdio });
  }

  /** Runs `sky` to its end. */
  async run(...args: string[]): Promise<Usage> {
    const child = this.start(...args);
    const watch = watchUsage(child);
    let notices = "";
    child.stderr?.on("data", (bytes) => (notices += bytes));
    const [code] = await once(child, "close");
    const usage = watch.stop();
    if (code !== 0) throw new Error(`sky ${args[0]} failed: ${notices}`);
    return usage;
  }
}
