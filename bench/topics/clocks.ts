// Timeouts on a machine with eight busy loops for each core.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { underLoad } from "../busy-loops.ts";
import type { Report } from "../measure.ts";
import { matchFile, playTimed } from "../sky-match.ts";
import { Lab, ROCK } from "../tournament-lab.ts";

const LIMIT_MS: number = 40;

/** Spends its first argument's milliseconds of processor time on each move, spread over its second's threads. */
const THINKER: string = String.raw`
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
static double share;
static double used(void) {
  struct timespec now;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}
static void *think(void *nothing) {
  for (double end = used() + share; used() < end;) {}
  return nothing;
}
int main(int count, char **arguments) {
  static char line[65536];
  pthread_t others[8];
  int threads = atoi(arguments[count - 1]);
  share = atof(arguments[1]) / threads;
  while (fgets(line, sizeof line, stdin) && !strstr(line, "game_over")) {
    if (strstr(line, "init_bot")) puts("OK");
    else if (strstr(line, "\"get_move\"")) {
      for (int i = 1; i < threads; i++) pthread_create(others + i, 0, think, 0);
      think(0);
      for (int i = 1; i < threads; i++) pthread_join(others[i], 0);
      printf("{\"turn\":%d,\"move\":\"rock\"}\n", atoi(strstr(line, "\"turn\":") + 7));
    }
    fflush(stdout);
  }
}`;

const CASES: [clock: string, share: number, threads: number, moves: number][] = [
  ["fair", 0.5, 1, 200],
  ["fair", 2, 1, 40],
  ["fair", 2, 4, 40],
  ["cpu", 0.5, 1, 40],
  ["wall", 0.5, 1, 40],
];

export default async function clocks(report: Report): Promise<void> {
  await Lab.use(async (lab) => {
    const path = join(lab.folder, "thinker");
    execFileSync("cc", ["-O2", "-pthread", "-o", path, "-xc", "-"], { input: THINKER });
    await underLoad(600, async () => {
      for (const [clock, share, threads, moves] of CASES) {
        const bots = [{ path, args: [share * LIMIT_MS, threads] }, ...lab.bots(1, ROCK)];
        const keys = { bots, clock, timeouts: { move: LIMIT_MS / 1000 }, penalties: { "disqualify-after": "never" } };
        const [thinker] = (await playTimed(matchFile(lab.folder, moves, keys))).summary.bots;
        if (thinker?.status !== "finished") throw new Error(`The bot of the benchmark failed: ${thinker?.detail}`);
        const bot = `${share}× its ${LIMIT_MS} ms on ${threads === 1 ? "one thread" : `${threads} threads`}`;
        report.note(`${clock}, a bot that computes ${bot}: ${thinker.no_moves} timeouts in ${moves} moves`);
      }
    });
  });
}
