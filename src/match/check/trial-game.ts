// One game of a trial: the bot in one seat, and random moves in the others.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { BotSpec } from "../../bot/spec.ts";
import type { Game } from "../../game/game.ts";
import { callGame } from "../../game/game-run.ts";
import type { Guest } from "../../game/hosting.ts";
import { createRandom } from "../../game/random.ts";
import type { BotSummary } from "../output/summary.ts";
import type { MatchPlan } from "../plan.ts";
import { playMatch } from "../play/play-match.ts";
import { logOf } from "./advice.ts";

export interface TrialSetUp extends Pick<MatchPlan, "game" | "options" | "settings" | "hidden"> {
  /** Default: two, or the nearest number that the game allows. */
  seats?: number;
  /** For all of a bot's games together, without its build and its starts. */
  seconds?: number;
  /** The turn limit for each game. By default, games are played to the end. */
  maxTurns?: number;
  /** The findings are for the machine's owner, and may name what lies outside the bot. */
  forOwner?: boolean;
  signal?: AbortSignal;
}

export interface TrialSeating {
  game: Game;
  seat: number;
  players: number;
  /** The game is stopped at the first turn after this many seconds. */
  seconds: number;
}

export interface PlayedGame {
  bot: BotSummary;
  log: string;
  turns: number;
  /** The time ran out before the game's end. */
  cut: boolean;
  seconds: number;
  slowest: number;
}

/** Enough to tell a one-off fault from a repeated one, without waiting long for a bot that hangs. */
const MAX_FAULTS: number = 3;

export const trialSeed = (seat: number): string => (seat === 0 ? "trial" : `trial ${seat}`);

function randomGuest({ game, players }: TrialSeating, options: unknown, seed: string): Guest {
  const random = createRandom(seed);
  return {
    name: "sparring partner",
    moveTimeout: 60,
    open: (reports, seat) => ({
      initBot: () => reports.ready(),
      getMove({ view, turn }): void {
        const context = { options, players, turn, random };
        reports.answer(callGame(game, "randomMove", () => game.randomMove?.(view, seat, context), turn));
      },
      gameOver: () => undefined,
    }),
  };
}

export async function playTrialGame(spec: BotSpec, setUp: TrialSetUp, seating: TrialSeating): Promise<PlayedGame> {
  const { game, seat, players } = seating;
  const seed = trialSeed(seat);
  const bots = Array.from({ length: players }, (_, index) =>
    index === seat || !game.randomMove ? spec : randomGuest(seating, setUp.options, `${seed} ${index}`),
  );
  const settings = { ...setUp.settings, penalties: { ...setUp.settings.penalties, "max-faults": MAX_FAULTS } };
  const folder = mkdtempSync(join(tmpdir(), "sky-check-"));
  const clock = { started: 0, seconds: 0 };
  let slowest = 0;
  let isOut = false;
  try {
    const summary = await playMatch(
      { game: setUp.game, options: setUp.options, hidden: setUp.hidden, bots, seed, settings },
      {
        folder,
        signal: setUp.signal,
        maxTurns: setUp.maxTurns,
        onStart({ start }): void {
          clock.started = performance.now();
          isOut = start.statuses?.some((change) => change.seat === seat) ?? false;
        },
        stopWhen(): boolean {
          clock.seconds = (performance.now() - clock.started) / 1000;
          return isOut || clock.seconds >= seating.seconds;
        },
        onTurn({ times, faults, statuses }): void {
          if (!faults) slowest = Math.max(slowest, times?.[seat] ?? 0);
          isOut ||= statuses?.some((change) => change.seat === seat && change.status === "disqualified") ?? false;
        },
      },
    );
    const bot = summary.bots[seat] as BotSummary;
    const cut = !summary.complete && bot.reason === null && clock.seconds >= seating.seconds;
    const turns = bot.disqualified_turn ?? summary.turns;
    return { bot, log: logOf(folder, bot), turns, cut, seconds: clock.seconds, slowest };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
