import { once } from "node:events";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createRandom } from "../../src/game/random.ts";
import { loadMatchFile } from "../../src/match/config/match-file.ts";
import type { BotSummary, Summary } from "../../src/match/output/summary.ts";
import { keepHeapSmall } from "../../src/runner/local/heap.ts";
import type { Runner } from "../../src/runner/runner.ts";
import { readStandings } from "../../src/tournament/report.ts";
import { runTournament } from "../../src/tournament/run-tournament.ts";
import { interleave, type Report, timed } from "../measure.ts";
import { Lab, ROCK } from "../tournament-lab.ts";

const USUAL_MATCHES: number = 1000;

/** Milliseconds from the start of `sky run` to the end of its first match. */
async function untilFirstResult(lab: Lab, file: string): Promise<number> {
  const logs = join(lab.folder, "first");
  const child = lab.start("run", file, "--logs", logs);
  const closed = once(child, "close");
  const isPlayed = (run: string): boolean => existsSync(join(logs, run, "matches/000001/summary.json"));
  const seconds = await timed(async () => {
    while (child.exitCode === null && !(existsSync(logs) && readdirSync(logs).some(isPlayed))) await sleep(5);
  });
  if (!child.kill("SIGINT")) throw new Error("The tournament ended before its first match was seen.");
  await closed;
  rmSync(logs, { recursive: true });
  return 1000 * seconds;
}

/** Answers at once with a random result, so that a million matches show the coordinator alone. */
function instantRunner(): Runner {
  const random = createRandom(1);
  const seat = (rank: number): BotSummary =>
    ({ rank, score: -rank, reason: null, invalid_moves: 0, no_moves: 0 }) as BotSummary;
  return {
    slots: 8,
    async play({ plan }): Promise<Summary> {
      await new Promise(setImmediate);
      const bots = random.shuffle([1, 2]).map(seat);
      return { bots, turns: 1, fingerprint: String(plan.seed), folder: null } as Summary;
    },
    close: async () => {},
  };
}

async function millionMatches(report: Report, lab: Lab): Promise<void> {
  const file = await loadMatchFile(lab.file({ games: 2, keep: "none" }, { bots: lab.bots(1001, ROCK) }));
  const peaks = { early: 0, late: 0 };
  let [folder, ended] = ["", 0];
  keepHeapSmall();
  const began = performance.now();
  const { matches } = await runTournament(file, {
    runner: instantRunner(),
    onProgress({ done, scheduled, ...progress }) {
      if (done === scheduled) [folder, ended] = [progress.folder, performance.now()];
      if (done % 1000 !== 0) return;
      peaks.late = Math.max(peaks.late, process.memoryUsage.rss() / 2 ** 20);
      if (done <= scheduled / 10) peaks.early = peaks.late;
    },
  });
  report.ratio({
    work: `the coordinator's peak memory over ${matches} made-up results of 1,001 bots`,
    value: peaks.late,
    beside: "its first tenth",
    reference: peaks.early,
    unit: "MB",
    atMost: 1.2,
  });
  const reading = await timed(() => readStandings(folder));
  const each = ((1000 * (ended - began)) / matches).toFixed(0);
  report.note(
    `Scheduling, storing and counting took ${each} µs a match; reading the standings, ${reading.toFixed(1)} s.`,
  );
}

export default async function tournamentScale(report: Report): Promise<void> {
  await Lab.use(async (lab) => {
    const many = { bots: lab.bots(1000, ROCK) };
    const first = await interleave({
      small: () => untilFirstResult(lab, lab.file({ games: 1000 })),
      million: () => untilFirstResult(lab, lab.file({ games: 1_000_000 })),
      swiss: () => untilFirstResult(lab, lab.file({ format: "swiss", games: 2 }, many)),
    });
    const row = { beside: "1,000 matches of two bots", reference: first.small, unit: "ms" };
    report.ratio({ work: "until the first result of a million matches", value: first.million, ...row });
    report.ratio({ work: "until the first result of a Swiss of 1,000 bots", value: first.swiss, ...row });

    async function tenfold(work: string, beside: string, file: (times: number) => string): Promise<void> {
      const peak = async (times: number): Promise<number> => (await lab.run("run", file(times))).megabytes;
      report.ratio({ work, reference: await peak(1), value: await peak(10), beside, unit: "MB", atMost: 1.2 });
    }
    await tenfold(`peak memory, workers included, of ${10 * USUAL_MATCHES} matches`, `${USUAL_MATCHES}`, (times) =>
      lab.file({ games: times * USUAL_MATCHES }),
    );
    await tenfold("the same for 10 Swiss rounds of 1,000 bots", "1 round", (rounds) =>
      lab.file({ format: "swiss", games: 2, rounds, keep: "none" }, many),
    );
    await millionMatches(report, lab);
  });
}
