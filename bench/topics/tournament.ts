// Whole `sky run` processes with the default settings: the sandbox, suspension, the fair clock, and every replay kept.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { interleave, type Report, timed } from "../measure.ts";
import { Lab, ROCK } from "../tournament-lab.ts";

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

export default async function tournament(report: Report): Promise<void> {
  await Lab.use(async (lab) => {
    await lab.run("run", lab.file({ games: 2 }));
    await shortMatches(report, lab);
  });
}
