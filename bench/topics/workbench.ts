// How long a team waits for a Run of a Python bot on a real `sky serve`, while a class fills the ladder.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Health, Login, Overview } from "../../src/arena/api.ts";
import { type Connection, callArena } from "../../src/arena/client/connection.ts";
import type { RosterResult } from "../../src/arena/organiser/roster.ts";
import { hashPassword } from "../../src/arena/secrets.ts";
import { Store } from "../../src/arena/store/store.ts";
import type { RunEntry } from "../../src/arena/workbench/run-api.ts";
import { isOver } from "../../src/arena/workbench/run-status.ts";
import { loadGame } from "../../src/match/games/game-source.ts";
import { starterBot } from "../../src/starters/starter-bot.ts";
import { median, type Report, timed } from "../measure.ts";
import { withArena } from "../served-arena.ts";

const TEAMS: number = 60;
const RUNS: number = 15;
const TARGET_SECONDS: number = 2;
/** With no pace, the ladder keeps every core busy. */
const CONFIG: string = "games: [connect-four]\nladder: { pace: 0, interval: 50ms }\n";

async function addAdmin(data: string): Promise<string> {
  const store = new Store(data);
  const token = store.users.signIn(store.users.add("admin", await hashPassword("not used"), { admin: true }));
  store.close();
  return token;
}

/** Every draft is new code, as it is while someone works on it. */
async function draft(mark: string): Promise<{ language: string; source: string }> {
  const { source } = await starterBot(await loadGame({ kind: "built-in", name: "connect-four" }), "python");
  return { language: "Python", source: `${source}\n# ${mark}\n` };
}

async function run(team: Connection, mark: string): Promise<void> {
  let entry = await callArena<RunEntry>(team, "/api/runs", { ...(await draft(mark)), against: "random" });
  while (!isOver(entry)) entry = await callArena<RunEntry>(team, `/api/runs/${entry.id}?wait=20`);
  if (!entry.result?.complete || entry.report) throw new Error(`The Run went wrong: ${entry.report}`);
}

async function timeRuns(teams: readonly Connection[], mark: string): Promise<number[]> {
  const seconds: number[] = [];
  for (let index = 0; index < RUNS; index++) {
    seconds.push(await timed(() => run(teams[index % teams.length] as Connection, `${mark} ${index}`)));
    await sleep(500);
  }
  return seconds;
}

async function measure(admin: Connection, report: Report): Promise<void> {
  const content = btoa(Array.from({ length: TEAMS }, (_, index) => `team ${index}`).join("\n"));
  const { added } = await callArena<RosterResult>(admin, "/api/admin/roster", { content });
  const teams = await Promise.all(
    added.map(async (account) => ({ ...admin, token: (await callArena<Login>(admin, "/api/login", account)).token })),
  );
  const health = (): Promise<Health> => callArena<Health>(admin, "/api/admin/health");
  const ladder = async (): Promise<Overview["games"][number] | undefined> =>
    (await callArena<Overview>(admin, "/api/arena")).games[0];
  // The house bots play until they are placed, and then the arena is at rest.
  do await sleep(1000);
  while ((await health()).playing > 0);
  const idle = await timeRuns(teams, "idle");

  await Promise.all(
    teams.map(async (team, index) => callArena(team, "/api/bots", { name: "bot", ...(await draft(`team ${index}`)) })),
  );
  while ((await health()).checking > 0) await sleep(500);
  const [before, began] = [await ladder(), performance.now()];
  const busy = await timeRuns(teams, "busy");
  const perMinute =
    (((await ladder())?.matches ?? 0) - (before?.matches ?? 0)) / ((performance.now() - began) / 60_000);

  const work = `a Run of a Python bot, from the request to the result, while ${TEAMS} teams fill the ladder`;
  report.ratio({
    work: `the median of ${work}`,
    value: median(busy),
    beside: "the same at rest",
    reference: median(idle),
    unit: "s",
  });
  report.ratio({
    work: `the slowest of ${RUNS}`,
    value: Math.max(...busy),
    beside: "the target",
    reference: TARGET_SECONDS,
    unit: "s",
    atMost: 1,
  });
  report.note(`Meanwhile ${before?.bots} bots played ${Math.round(perMinute)} ladder matches a minute.`);
}

export default async function workbench(report: Report): Promise<void> {
  const cwd = mkdtempSync(join(tmpdir(), "sky-bench-"));
  try {
    writeFileSync(join(cwd, "arena.yaml"), CONFIG);
    const token = await addAdmin(join(cwd, "arena-data"));
    await withArena(cwd, (arena) => measure({ arena, token }, report));
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
