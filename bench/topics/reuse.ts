// Whole `sky run` processes, with one job: connect-four between two copies of a starter bot.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { interleave, type Report } from "../measure.ts";
import { Lab } from "../tournament-lab.ts";

const MATCHES: { fresh: number; reused: number } = { fresh: 60, reused: 1500 };
const ROUNDS: number = 3;

export default async function reuse(report: Report): Promise<void> {
  await Lab.use(async (lab) => {
    for (const language of ["python", "javascript", "java"]) {
      await lab.run("new", "bot", `${language}_bot`, "--lang", language, "--game", "connect-four");
      const file = readdirSync(join(lab.folder, "bots"), { recursive: true, encoding: "utf8" }).find((name) =>
        name.includes(`${language}_bot`),
      );
      const keys = { game: "connect-four", bots: [`./bots/${file}`, `./bots/${file}`] };
      const rate = (games: number, isReused: boolean) => async (): Promise<number> =>
        games / (await lab.run("run", lab.file({ games }, { ...keys, reuse: isReused }), "--jobs", "1")).seconds;
      await rate(2, false)();
      const rates = await interleave({ fresh: rate(MATCHES.fresh, false), reused: rate(MATCHES.reused, true) }, ROUNDS);
      const row = { beside: "the same without it", reference: rates.fresh, unit: "matches/s", atLeast: 10 };
      report.ratio({ work: `connect-four between ${language} starters, with reuse`, value: rates.reused, ...row });
    }
  });
}
