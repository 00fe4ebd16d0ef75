import { parseOptions } from "../../game/game-run.ts";
import type { Guest } from "../../game/hosting.ts";
import { createRandom } from "../../game/random.ts";
import { resolveSettings } from "../../game/settings.ts";
import { loadGame } from "../../match/games/game-source.ts";
import type { Summary } from "../../match/output/summary.ts";
import type { PlayOptions } from "../../match/plan.ts";
import { playMatch } from "../../match/play/play-match.ts";

export interface Recording extends PlayOptions {
  game?: string;
  options?: unknown;
  names?: string[];
}

/** Plays a built-in game between guests who move at random: a real replay, without the cost of processes. */
export async function record(recording: Recording): Promise<Summary> {
  const { game: name = "rock-paper-scissors", names = ["ada", "bob"] } = recording;
  const source = { kind: "built-in", name } as const;
  const game = await loadGame(source);
  const options = parseOptions(game, recording.options);
  const context = { options, players: names.length, random: createRandom(1) };
  const bots = names.map(
    (name): Guest => ({
      name,
      open: (reports, seat) => ({
        initBot: () => queueMicrotask(() => reports.ready()),
        getMove({ view, turn }): void {
          const move = game.randomMove?.(view, seat, { ...context, turn });
          queueMicrotask(() => reports.answer(move));
        },
        gameOver: () => "kill",
      }),
    }),
  );
  const settings = resolveSettings(game.defaults, { timeouts: { init: 60, move: 60 } });
  return playMatch({ game: source, options, bots, seed: "the-secret-seed", settings }, recording);
}

/** A match of rock-paper-scissors that goes on only as far as it is let. */
export function recordLive(folder: string, rounds: number): { playTo(turn: number): void; ended: Promise<Summary> } {
  let allowed = 1;
  let wake = (): void => {};
  async function onTurn({ turn }: { turn: number }): Promise<void> {
    while (turn >= allowed && turn < rounds) await new Promise<void>((resolve) => (wake = resolve));
  }
  return {
    ended: record({ folder, options: { rounds }, onTurn }),
    playTo(turn: number): void {
      allowed = turn;
      wake();
    },
  };
}
