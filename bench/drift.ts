// How well a hosted game keeps its pace, as a client sees it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { packagePath } from "../src/base/package.ts";
import type { Report } from "./measure.ts";

const WARM_UP_SECONDS: number = 2;
const SECONDS: number = 10;

/** Clients at work on a server. Both fields grow as they play. */
export interface Load {
  /** When each beat was heard: something that the server sends on a fixed schedule. */
  readonly beats: readonly number[];
  /** The commands that have been carried out. */
  readonly commands: number;
  join(port: number): Promise<void>;
  leave(): void;
}

export interface Trial {
  work: string;
  /** What follows `sky host`. */
  args: string[];
  files?: Record<string, string>;
  load: Load;
  beatMs: number;
}

/**
 * Drift is the time that the beats of ten seconds took, from the first heard to the last, against the schedule. Nothing
 * is filtered out, so a stall at either end counts. The worst lateness tells of stalls that were caught up in between.
 */
async function reportDrift(report: Report, { work, load, beatMs }: Trial): Promise<void> {
  await sleep(WARM_UP_SECONDS * 1000);
  const [first, commandsBefore, began] = [load.beats.length, load.commands, performance.now()];
  const count = Math.ceil((SECONDS * 1000) / beatMs) + 1;
  while (load.beats.length < first + count) {
    if (performance.now() - began > 6 * SECONDS * 1000) throw new Error(`The server has stopped: ${work}`);
    await sleep(20);
  }
  const rate = Math.round(((load.commands - commandsBefore) * 1000) / (performance.now() - began));
  const lateness = load.beats.slice(first, first + count).map((time, index) => time - index * beatMs);
  const reference = (count - 1) * beatMs;
  const lost = (lateness.at(-1) as number) - (lateness[0] as number);
  const value = reference + lost;
  report.ratio({ work, value, beside: "the schedule", reference, unit: "ms", atLeast: 0.99, atMost: 1.01 });
  const [drift, worst] = [(100 * lost) / reference, Math.max(...lateness) - Math.min(...lateness)];
  report.note(`  drift ${drift.toFixed(2)}%, at worst ${Math.round(worst)} ms late, with ${rate} commands a second`);
}

/** Runs `sky host` under a load, while it writes its replay. */
export async function measureDrift(report: Report, trial: Trial): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "sky-bench-"));
  for (const [name, text] of Object.entries(trial.files ?? {})) writeFileSync(join(folder, name), text);
  const command = [packagePath("bin/sky.js"), "host", ...trial.args];
  const server = spawn(process.execPath, command, { cwd: folder, stdio: ["ignore", "pipe", "ignore"] });
  const exited = once(server, "exit");
  try {
    const [greeting] = await once(server.stdout, "data");
    await trial.load.join(Number(/:(\d+)/.exec(String(greeting))?.[1]));
    await reportDrift(report, trial);
  } finally {
    trial.load.leave();
    server.kill("SIGINT");
    await exited;
    rmSync(folder, { recursive: true, force: true });
  }
}
