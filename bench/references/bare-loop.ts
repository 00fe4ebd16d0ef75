import { spawn } from "node:child_process";
import { once } from "node:events";
import { timed } from "../measure.ts";

/** The seconds that a plain Node loop takes to send two bots Sky's messages and parse their answers. */
export async function bareTurns(argv: string[], turns: number): Promise<number> {
  const [command = "", ...args] = argv;
  const bots = [0, 1].map(() => spawn(command, args, { stdio: ["pipe", "pipe", "ignore"] }));
  const last: unknown[] = [null, null];
  let turn = 0;
  let owed = 0;

  function ask(): void {
    turn++;
    owed = bots.length;
    const state = { game_stuff: { last }, scores: [0, 0], game_statuses: ["playing", "playing"] };
    for (const [id, bot] of bots.entries()) {
      const update = JSON.stringify({ call: "update_game_state", bot_id: id, turn, state });
      bot.stdin.write(`${update}\n${JSON.stringify({ call: "get_move", bot_id: id, turn, timeout: 1 })}\n`);
    }
  }
  function play(done: (value?: unknown) => void): void {
    for (const [id, bot] of bots.entries()) {
      bot.stdout.on("data", (bytes: Buffer) => {
        last[id] = (JSON.parse(bytes.toString()) as { move: unknown }).move;
        if (--owed === 0) (turn < turns ? ask : done)();
      });
    }
    ask();
  }

  await Promise.all(bots.map((bot) => bot.stdin.write('{"call":"init_bot"}\n') && once(bot.stdout, "data")));
  const seconds = await timed(() => new Promise(play));
  await Promise.all(bots.map((bot) => bot.stdin.end() && once(bot, "close")));
  return seconds;
}
