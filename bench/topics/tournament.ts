// Whole `sky run` processes with the default settings: the sandbox, suspension, the fair clock, and every replay kept.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { interleave, type Report, timed } from "../measure.ts";
import { COLUMNS, Lab, ROCK } from "../tournament-lab.ts";

const SHORT_MATCHES: number = 2000;
const ROUNDS: number = 3;

async function askBare(bot: string): Promise<void> {
  const child = spawn(bot, [ROCK], { stdio: ["pipe", "pipe", "ignore"] });
  for (const call of ['{"call":"init_bot"}\n', '{"call":"get_move","turn":1}\n']) {
    child.stdin.write(call);
    await once(child.stdout, "data");
  }
  child.stdin.end('{"call":"game_over"}\n');
  await once(child, "close");
}

async function shortMatches(report: Report, lab: Lab): Promise<void> {
  const each = (seconds: number): number => (1000 * seconds) / SHORT_MATCHES;
  const sky = (keep: string) => async (): Promise<number> =>
    each((await lab.run("run", lab.file({ games: SHORT_MATCHES, keep }), "--jobs", "1")).seconds);
  async function bare(): Promise<void> {
    for (let match = 0; match < SHORT_MATCHES; match++) await Promise.all([askBare(lab.bot), askBare(lab.bot)]);
  }
  const times = await interleave({ all: sky("all"), none: sky("none"), bare: () => timed(bare).then(each) }, ROUNDS);
  const row = { beside: "a bare loop that spawns, asks and reaps them", reference: times.bare, unit: "ms" };
  report.ratio({ work: "a one-turn match of two C bots, --jobs 1", value: times.all, ...row, atMost: 1.5 });
  report.ratio({ work: "the same with keep: none", value: times.none, ...row });
}

async function twoJobs(lab: Lab, games: number, keys: object): Promise<{ value: number; reference: number }> {
  const rate = (jobs: string) => async (): Promise<number> =>
    games / (await lab.run("run", lab.file({ games }, keys), "--jobs", jobs)).seconds;
  return await interleave({ value: rate("2"), reference: rate("1") }, ROUNDS);
}

export default async function tournament(report: Report): Promise<void> {
  await Lab.use(async (lab) => {
    await lab.run("run", lab.file({ games: 2 }));
    await shortMatches(report, lab);

    const row = { beside: "--jobs 1", unit: "matches/s", atLeast: 1.8 };
    const inTurn = await twoJobs(lab, 400, { game: "connect-four", bots: lab.bots(2, COLUMNS, "1000") });
    report.ratio({ work: "--jobs 2, bots that compute 1 ms a move in turn (connect-four)", ...row, ...inTurn });
    const passing = { game: "lighthouses", options: { rounds: 100 }, bots: lab.bots(2, '{"command":"pass"}', "1000") };
    const longer = await twoJobs(lab, 40, passing);
    report.ratio({ work: "--jobs 2, the same in a game of 200 moves (lighthouses)", ...row, ...longer });
    const atOnce = await twoJobs(lab, 60, { game: "rock-paper-scissors", bots: lab.bots(2, ROCK, "1000") });
    report.ratio({ work: "--jobs 2, bots that compute 1 ms a move at once (rock-paper-scissors)", ...row, ...atOnce });
    report.note(
      "Bots that move at once use two cores even with one job, so on two cores a second job has less to gain.",
    );
  });
}
