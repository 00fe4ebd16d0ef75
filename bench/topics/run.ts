// Whole `sky run` processes.
import { execFileSync } from "node:child_process";
import { packagePath } from "../../src/base/package.ts";
import { interleave, type Report, timed } from "../measure.ts";
import { matchFile } from "../sky-match.ts";
import { Lab, ROCK } from "../tournament-lab.ts";

const USUAL_TURNS: number = 100_000;

/** Extra certificates take Node longer to load than all else, which would flatter the ratio. */
const env: NodeJS.ProcessEnv = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

export default async function run(report: Report): Promise<void> {
  await Lab.use(async (lab) => {
    const file = (turns: number): string => matchFile(lab.folder, turns, { bots: lab.bots(2, ROCK) });
    const node =
      (...args: string[]) =>
      async (): Promise<number> =>
        1000 * (await timed(() => execFileSync(process.execPath, args, { env })));
    await lab.run("run", file(1));
    const times = await interleave(
      { value: node(packagePath("bin/sky.js"), "run", file(1)), reference: node("-e", "0") },
      21,
    );
    report.ratio({ work: "sky run of a one-turn match", beside: "node -e 0", ...times, unit: "ms", atMost: 6 });

    const peak = (turns: number) => async (): Promise<number> => (await lab.run("run", file(turns))).megabytes;
    const peaks = await interleave({ value: peak(10 * USUAL_TURNS), reference: peak(USUAL_TURNS) }, 1);
    report.ratio({ work: "peak memory of a million turns", beside: "100,000", ...peaks, unit: "MB", atMost: 1.2 });
  });
}
