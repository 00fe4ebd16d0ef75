import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { launch } from "../../src/sandbox/launch/launch.ts";
import type { Program } from "../../src/sandbox/program.ts";
import { interleave, type Report, timed } from "../measure.ts";

const ECHO: string = `#include <unistd.h>
int main(void) { char line[256]; for (long n; (n = read(0, line, sizeof line)) > 0 && write(1, line, n) > 0;) {} }`;
const PAIRS: number = 60;
const TURNS: number = 4000;

interface Echo {
  ask(): void;
  end(): Promise<unknown>;
}

type Start = (onAnswer: () => void) => Promise<Echo>;

function bare(bot: string): Start {
  return async (onAnswer) => {
    const child = spawn(bot, { stdio: ["pipe", "pipe", "ignore"] });
    child.stdout.on("data", onAnswer);
    return { ask: () => child.stdin.write("move\n"), end: () => once(child.stdin.end() && child, "close") };
  };
}

function sandboxed(bot: string): Start {
  return async (onAnswer) => {
    const onData = (): void => {
      program.suspend();
      program.counters();
      onAnswer();
    };
    const program: Program = await launch(
      {
        command: () => ({ argv: [bot], env: {} }),
        readable: [bot],
        limits: { memory: 2 ** 29, processes: 1, threads: 64, reply: 2 ** 20 },
        sandbox: true,
        transport: "stdio",
      },
      { onData, onLog: () => {}, onClose: () => {} },
    );
    return {
      ask: () => {
        program.send("move\n");
        program.resume();
      },
      end: () => {
        program.closeInput();
        program.resume();
        return program.exited;
      },
    };
  };
}

/** Starts two bots, asks both on each turn, and waits for their end. */
async function play(start: Start, turns: number): Promise<void> {
  let answers = 0;
  let finish = (): void => {};
  const onAnswer = (): void => {
    if (++answers === 2 * turns) finish();
    else if (answers % 2 === 0) for (const bot of bots) bot.ask();
  };
  const bots: Echo[] = await Promise.all([start(onAnswer), start(onAnswer)]);
  await new Promise<void>((resolve) => {
    finish = resolve;
    for (const bot of bots) bot.ask();
  });
  await Promise.all(bots.map((bot) => bot.end()));
}

/** The sandbox alone, without a game, a supervisor or a replay. */
export default async function launchCosts(report: Report): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "sky-bench-"));
  try {
    const bot = join(folder, "echo");
    execFileSync("cc", ["-O2", "-o", bot, "-xc", "-"], { input: ECHO });
    await play(sandboxed(bot), 1);
    const compare = (measure: (start: Start) => Promise<number>): Promise<{ value: number; reference: number }> =>
      interleave({ value: () => measure(sandboxed(bot)), reference: () => measure(bare(bot)) });

    const pair = await compare(async (start) => {
      const seconds = await timed(async () => {
        for (let count = 0; count < PAIRS; count++) await play(start, 1);
      });
      return (seconds / PAIRS) * 1e3;
    });
    report.ratio({ work: "starting, asking and ending two sandboxed bots", beside: "bare spawn", unit: "ms", ...pair });
    const turn = await compare(async (start) => ((await timed(() => play(start, TURNS))) / TURNS) * 1e6);
    report.ratio({ work: "a turn with suspension and counters", beside: "bare pipes", unit: "µs", ...turn });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
