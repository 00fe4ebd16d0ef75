// What a second job gains on two cores, in a tournament that is under way, with every default on.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { packagePath } from "../../src/base/package.ts";
import { allowedCores } from "../../src/runner/cores.ts";
import { matchFolder } from "../../src/tournament/folder.ts";
import { interleave, median, type Report } from "../measure.ts";
import { COLUMNS, Lab, ROCK } from "../tournament-lab.ts";

const ROUNDS: number = 3;
const POLL_MS: number = 20;

interface Work {
  name: string;
  keys: object;
  /** So many matches for each job are left out, for starting and compiling. Then as many are timed. */
  matches: number;
}

/** Seconds so far for which these cores were idle. */
function idleSeconds(cores: readonly number[]): number {
  const rows = readFileSync("/proc/stat", "utf8")
    .split("\n")
    .map((line) => line.split(" "));
  const own = rows.filter(([name]) => cores.some((core) => name === `cpu${core}`));
  return own.reduce((sum, row) => sum + (Number(row[4]) + Number(row[5])) / 100, 0);
}

async function play(lab: Lab, work: Work, jobs: number, cores: number[]): Promise<{ rate: number; busyCores: number }> {
  const logs = mkdtempSync(join(lab.folder, "logs-"));
  const sky = [process.execPath, packagePath("bin/sky.js"), "run", lab.file({ games: 1_000_000 }, work.keys)];
  const child = spawn("taskset", ["-c", cores.join(","), ...sky, "--jobs", `${jobs}`, "--logs", logs], {
    stdio: "ignore",
  });
  const closed = once(child, "close");
  async function reach(match: number): Promise<{ seconds: number; idle: number }> {
    const isOver = (run: string): boolean => existsSync(join(matchFolder(join(logs, run), match), "summary.json"));
    while (!readdirSync(logs).some(isOver)) {
      if (child.exitCode !== null) throw new Error(`sky run ended with status ${child.exitCode}`);
      await sleep(POLL_MS);
    }
    return { seconds: performance.now() / 1000, idle: idleSeconds(cores) };
  }
  const count = work.matches * jobs;
  const [from, to] = [await reach(count), await reach(2 * count)];
  child.kill("SIGINT");
  await closed;
  const seconds = to.seconds - from.seconds;
  return { rate: count / seconds, busyCores: cores.length - (to.idle - from.idle) / seconds };
}

async function compare(report: Report, lab: Lab, work: Work, cores: number[]): Promise<void> {
  const busy: number[] = [];
  async function oneJob(): Promise<number> {
    const { rate, busyCores } = await play(lab, work, 1, cores);
    busy.push(busyCores);
    return rate;
  }
  const two = async (): Promise<number> => (await play(lab, work, 2, cores)).rate;
  const confined = async (): Promise<number> => (await play(lab, work, 1, cores.slice(0, 1))).rate;
  const rates = await interleave({ one: oneJob, two, confined }, ROUNDS);
  const row = { work: `--jobs 2, bots that compute 1 ms a move: ${work.name}`, value: rates.two, unit: "matches/s" };
  report.ratio({ ...row, beside: "--jobs 1", reference: rates.one, atLeast: 1.8 });
  const used = median(busy);
  report.note(`  --jobs 1 keeps ${used.toFixed(2)} cores busy, so two allow about ${(2 / used).toFixed(2)}×`);
  report.note(`  ratio ${(rates.two / rates.confined).toFixed(2)}× beside --jobs 1 on a single core`);
}

export default async function jobs(report: Report): Promise<void> {
  const cores = allowedCores().slice(0, 2);
  if (cores.length < 2) return report.note("Skipped, since it needs two cores.");
  await Lab.use(async (lab) => {
    const thinking = (move: string): object[] => lab.bots(2, move, "1000");
    const lighthouses = { game: "lighthouses", options: { rounds: 100 }, bots: thinking('{"command":"pass"}') };
    const works: Work[] = [
      { name: "200 moves in turn (lighthouses)", keys: lighthouses, matches: 30 },
      {
        name: "22 moves in turn (connect-four)",
        keys: { game: "connect-four", bots: thinking(COLUMNS) },
        matches: 200,
      },
      {
        name: "100 turns at once (rock-paper-scissors)",
        keys: { game: "rock-paper-scissors", bots: thinking(ROCK) },
        matches: 30,
      },
    ];
    for (const work of works) await compare(report, lab, work, cores);
  });
}
