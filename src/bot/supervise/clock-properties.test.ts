import { describe, expect, test } from "vitest";
import { createRandom } from "../../game/random.ts";
import { loadEveryCore, tool } from "../../sandbox/testing/index.ts";
import { gameModule } from "../../testing/bots.ts";
import { play } from "../../testing/match.ts";

/** Plays one move for each of `moves`, and returns what each was charged and what the bot measured, in seconds. */
async function mix(moves: string[], clock: string, limit: number) {
  const { summary, frames } = await play({
    game: "sums",
    files: { "games/sums.js": gameModule() },
    options: { turns: moves.length },
    bots: [{ path: tool("mixer"), args: moves }],
    clock,
    timeouts: { move: limit },
    limits: { processes: 8 },
  });
  const turns = (await frames()).slice(1);
  return {
    bot: summary.bots[0],
    charged: turns.map(({ times }) => times[0]),
    measured: turns.map(({ moves }) => moves?.[0] / 1e6),
  };
}

/** At most 120 ms of processor time and sleep together. */
function randomMove(random) {
  const steps = Array.from({ length: 1 + random.int(4) }, () => {
    const kind = random.pick([..."cstwu"]);
    if ("cs".includes(kind)) return `${kind}${1 + random.int(30)}`;
    const count = 1 + random.int(kind === "t" ? 24 : 4);
    return `${kind}${count}x${1 + random.int(Math.floor(30 / count))}`;
  });
  return steps.join(" ");
}

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const slept = (move: string) => sum([...move.matchAll(/s(\d+)/g)].map(([, milliseconds]) => milliseconds / 1000));
/** The counter of a thread that is running lags by a tick of the kernel's. The next call pays for that. */
const LAG = 0.015;

describe.each([false, true])("with load: %s", (isLoaded) => {
  test.each(["fair", "cpu"])("%s charges at least what a bot measures, and lets a quick one through", async (clock) => {
    if (isLoaded) await loadEveryCore(2);
    const random = createRandom(`${clock} ${isLoaded}`);
    const moves = Array.from({ length: 16 }, () => randomMove(random));
    const { bot, charged, measured } = await mix(moves, clock, 0.6);
    expect(bot).toMatchObject({ no_moves: 0, reason: null });
    for (const turn of moves.keys()) {
      const [paid, used] = [charged, measured].map((seconds) => sum(seconds.slice(0, turn + 1)));
      expect(paid, moves[turn]).toBeGreaterThanOrEqual(used - LAG);
    }
    if (clock === "fair") expect(sum(charged)).toBeGreaterThan(sum(moves.map(slept)) / 2);
  });

  test.each(["t24x8 s600", "s600 t24x8", "t24x1 s100 ".repeat(6), "u4x10 s600"])(
    "on the fair clock, waits for each other do not pay for the sleep in %s",
    async (move) => {
      if (isLoaded) await loadEveryCore(2);
      expect((await mix([move], "fair", 0.3)).bot.no_moves).toBe(1);
    },
  );
});
