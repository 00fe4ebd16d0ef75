// Sky has everything on here: the sandbox, suspension, the fair clock and the replay.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../../src/base/package.ts";
import { interleave, type Report } from "../measure.ts";
import { bareTurns } from "../references/bare-loop.ts";
import { installDimensions } from "../references/dimensions.ts";
import { matchFile, playTimed } from "../sky-match.ts";
import { Lab, ROCK } from "../tournament-lab.ts";

const TURNS: number = 20_000;

const JAVASCRIPT_BOT: string = String.raw`
require("node:readline").createInterface({ input: process.stdin }).on("line", (line) => {
  const { call, turn } = JSON.parse(line);
  if (call === "init_bot") process.stdout.write("OK\n");
  if (call === "get_move") process.stdout.write(JSON.stringify({ turn, move: "rock" }) + "\n");
});`;

async function skySeconds(lab: Lab, bots: unknown[]): Promise<number> {
  const { seconds, summary } = await playTimed(matchFile(lab.folder, TURNS, { bots }));
  if (summary.bots.some((bot) => bot.penalty > 0 || bot.reason)) throw new Error("A bot of the benchmark failed");
  return seconds;
}

async function inC(report: Report, lab: Lab): Promise<void> {
  const floor = join(lab.folder, "floor");
  execFileSync("cc", ["-O2", "-Wall", "-Wextra", "-Werror", "-o", floor, packagePath("bench/references/floor.c")]);
  const each = (seconds: number): number => (seconds * 1e6) / TURNS;
  const times = await interleave({
    sky: () => skySeconds(lab, lab.bots(2, ROCK)).then(each),
    bare: () => bareTurns([lab.bot, ROCK], TURNS).then(each),
    floor: async () => each(Number(execFileSync(floor, [String(TURNS), lab.bot, ROCK], { encoding: "utf8" }))),
  });
  const row = { work: "a turn of rock-paper-scissors, two C bots", value: times.sky, unit: "µs" };
  report.ratio({ ...row, beside: "a bare Node loop over pipes", reference: times.bare, atMost: 2 });
  report.ratio({ ...row, beside: "the floor, the same loop in C", reference: times.floor });
}

async function inJavaScript(report: Report, lab: Lab): Promise<void> {
  const bot = join(lab.folder, "bot.js");
  writeFileSync(bot, JAVASCRIPT_BOT);
  const dimensions = installDimensions(lab.folder);
  const rates = await interleave({
    value: async () => TURNS / (await skySeconds(lab, [bot, bot])),
    reference: async () => TURNS / 10 / dimensions(TURNS / 10),
  });
  const beside = "dimensions-ai 5.1.3, unsandboxed";
  report.ratio({ work: "the same with two JavaScript bots", beside, ...rates, unit: "turns/s", atLeast: 4 });
}

export default async function turns(report: Report): Promise<void> {
  await Lab.use(async (lab) => {
    await inC(report, lab);
    await inJavaScript(report, lab);
  });
}
