import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { loadMatchFile } from "../../match/config/match-file.ts";
import { pythonBot } from "../../testing/bots.ts";
import { temporaryFolder } from "../../testing/index.ts";
import { allowedCores } from "../cores.ts";
import { openRunner } from "../open-runner.ts";

const CORES = allowedCores();
const SCHED_OTHER = 0;

const WITNESS = pythonBot(`began = time.time()
time.sleep(0.05)
seen = {"cores": sorted(os.sched_getaffinity(0)), "policy": os.sched_getscheduler(0), "began": began, "ended": time.time()}
print("seen", json.dumps(seen), file=sys.stderr, flush=True)
answer("rock")`);

describe.skipIf(CORES.length < 2 || CORES.length > 16)("with a job for each core", () => {
  test("matches keep to a core each and ask their bots in turn, from the first on, where that is fair", async () => {
    const runner = await openRunner({ jobs: CORES.length });
    onTestFinished(() => runner.close());
    async function play(keys = {}) {
      const file = { game: "rock-paper-scissors", options: { rounds: 1 }, timeouts: { init: 60, move: 30 }, ...keys };
      const text = JSON.stringify({ bots: ["./bot.py", "./bot.py"], ...file });
      const project = temporaryFolder({ "bot.py": WITNESS, "match.yaml": text });
      const plan = await loadMatchFile(join(project, "match.yaml"));
      const folder = join(project, "match");
      return async () => {
        const { bots } = await runner.play({ plan, folder });
        return bots.map(({ log }) => JSON.parse(/seen (.*)/.exec(readFileSync(join(folder, log), "utf8"))[1]));
      };
    }
    async function lastOfAFullLoad(keys) {
      const matches = await Promise.all(CORES.map(() => play(keys)));
      return (await Promise.all(matches.map((start) => start()))).at(-1);
    }

    const [first, second] = await (await play())();
    expect(first.cores).toHaveLength(1);
    expect(second.cores).toEqual(first.cores);
    // Only the worker becomes a batch process. libzmq, for one, aborts under any policy that it cannot set itself.
    expect([first.policy, second.policy]).toEqual([SCHED_OTHER, SCHED_OTHER]);
    expect(second.began).toBeGreaterThan(first.ended);

    for (const keys of [{ clock: "wall" }, { suspend: false }, { clock: "wall", sandbox: false }]) {
      await lastOfAFullLoad({});
      expect((await lastOfAFullLoad(keys))[0]).toMatchObject({ cores: CORES, policy: SCHED_OTHER });
    }
    await lastOfAFullLoad({});
    expect((await (await play())())[0].cores).toHaveLength(1);
  });
});
