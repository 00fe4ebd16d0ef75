import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { execa } from "execa";
import { expect, test } from "vitest";
import connectFour from "../games/connect-four/index.ts";
import rockPaperScissors from "../games/rock-paper-scissors/index.ts";
import snake from "../games/snake/index.ts";
import { packagePath } from "../src/base/package.ts";
import { GameRun, parseOptions } from "../src/game/game-run.ts";
import { temporaryFolder } from "../src/testing/index.ts";

/** An example bot with no clock on it, so that its strength does not depend on the machine. */
function example(game, file: string, type: string) {
  const source = readFileSync(packagePath(`bots/${game.name}/${file}`));
  const folder = temporaryFolder({ [file]: source, "package.json": JSON.stringify({ type }) });
  const child = execa(file.endsWith(".py") ? "python3" : process.execPath, [join(folder, file)], { buffer: false });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async ask(...messages) {
      for (const message of messages) child.stdin.write(`${JSON.stringify(message)}\n`);
      return (await lines.next()).value;
    },
    end: () => child.stdin.end() && child,
  };
}

async function duel(game, bots, seed: number) {
  const run = new GameRun(game, parseOptions(game, {}), 2, seed);
  for (const [bot_id, bot] of bots.entries()) {
    expect(await bot.ask({ call: "init_bot", bot_id, bot_seed: seed + bot_id })).toBe("OK");
  }
  while (!run.complete) {
    const [turn, moves] = [run.turn + 1, [null, null]];
    for (const bot_id of run.toMove) {
      const update = { call: "update_game_state", bot_id, turn, state: { game_stuff: run.view(bot_id) } };
      const answer = JSON.parse(await bots[bot_id].ask(update, { call: "get_move", bot_id, turn }));
      expect([answer.turn, run.judge(bot_id, answer.move).accepted]).toEqual([turn, true]);
      moves[bot_id] = answer.move;
    }
    run.play(moves);
  }
  for (const bot of bots) await bot.end();
  return run.step.scores;
}

test.each([
  ["minimax.js", connectFour],
  ["greedy.py", snake],
  ["strangler.js", snake],
])("%s beats random from either seat, as a module and as CommonJS", async (file, game) => {
  for (const [seat, type] of ["module", "commonjs"].entries()) {
    const bots = [example(game, "random.js", type)].toSpliced(seat, 0, example(game, file, type));
    const scores = await duel(game, bots, 1);
    expect(scores[seat]).toBeGreaterThan(scores[1 - seat]);
  }
});

test("learner finds a rival's pattern", async () => {
  const pattern = ["rock", "rock", "paper", "scissors", "paper"];
  const rival = {
    ask: (_update, call) => (call ? JSON.stringify({ turn: call.turn, move: pattern[call.turn % 5] }) : "OK"),
    end() {},
  };
  const scores = await duel(rockPaperScissors, [rival, example(rockPaperScissors, "learner.py", "module")], 1);
  expect(scores[1]).toBeGreaterThan(80);
});

test("a random bot plays as its seed says", async () => {
  const bots = () => ["module", "commonjs"].map((type) => example(rockPaperScissors, "random.js", type));
  const play = (seed) => duel(rockPaperScissors, bots(), seed);
  const first = await play(1);
  expect(await play(1)).toEqual(first);
  expect(await play(2)).not.toEqual(first);
});
