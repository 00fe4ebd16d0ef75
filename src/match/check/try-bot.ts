import { mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "../../base/errors.ts";
import { formatSeconds } from "../../base/text.ts";
import { checkBot, prepareBot } from "../../bot/build/prepare.ts";
import { readHead } from "../../bot/build/script.ts";
import type { BotSpec } from "../../bot/spec.ts";
import { CallClock } from "../../bot/supervise/clock.ts";
import { skyProtocol } from "../../bot/supervise/sky-protocol.ts";
import { startProgram } from "../../bot/supervise/start-program.ts";
import type { Game } from "../../game/game.ts";
import { callGame, GameRun } from "../../game/game-run.ts";
import type { Guest } from "../../game/hosting.ts";
import type { BotLink } from "../../game/protocol.ts";
import { createRandom } from "../../game/random.ts";
import { loadGame } from "../games/game-source.ts";
import { loadProtocol } from "../games/protocols.ts";
import { parseLogLine } from "../output/bot-log.ts";
import type { BotSummary } from "../output/summary.ts";
import type { MatchPlan } from "../plan.ts";
import { playMatch } from "../play/play-match.ts";
import { problemsOf, strayNote, wasSilent } from "./advice.ts";

const TURNS: number = 40;
const SEED: string = "trial";

export type TrialSetUp = Pick<MatchPlan, "game" | "options" | "settings" | "hidden"> & { signal?: AbortSignal };

export interface Trial {
  ok: boolean;
  turns: number;
  /** What would cost it points or the match. Each may have several lines, and quote the bot. */
  problems: string[];
  /** What does no harm here, but is worth knowing. */
  notes: string[];
  /** The bot's log of the trial. */
  log: string;
}

function randomGuest(game: Game, options: unknown, players: number): Guest {
  const random = createRandom(SEED);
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

/** Sends a first turn and closes the bot's input, at which most runtimes write out what they have held back. */
async function holdsOutputBack(spec: BotSpec, setUp: TrialSetUp, run: GameRun, wanted: RegExp): Promise<boolean> {
  const { settings } = setUp;
  const prepared = await prepareBot(spec, settings, skyProtocol, setUp.hidden);
  if ("failure" in prepared) return false;
  const info = { seat: 0, names: Array.from({ length: run.players }, () => spec.name), options: run.options };
  const journal = { turn: 0, add: () => {} };
  let output = "";
  const { program, ended } = await startProgram(
    { spec, runnable: prepared.runnable, protocol: skyProtocol, info, settings, hidden: setUp.hidden ?? [], journal },
    {
      onData(bytes): void {
        if (output.length < 65_536) output += bytes;
      },
    },
  );
  // The protocol only writes here: what comes back is read above.
  const link: Pick<BotLink, "write" | "onLine"> = { write: (data) => program.send(data), onLine: () => {} };
  const conversation = skyProtocol.open(link as BotLink, info);
  const statuses = info.names.map(() => "playing" as const);
  const update = { turn: 1, view: run.view(0), state: run.step.state, scores: run.step.scores, statuses, logs: null };
  conversation.initBot({ ...update, game: run.game.name, options: run.viewOptions(), botSeed: 1, timeout: 1 });
  conversation.getMove(update, settings.timeouts.move);
  program.closeInput();
  const clock = new CallClock(program, () => program.kill());
  // A bot that is only slow must not pass for one that does not flush.
  clock.start("fair", wanted.test("OK") ? settings.timeouts.init : settings.timeouts.move + 0.1, true);
  await ended;
  clock.close();
  return wanted.test(output);
}

function notesOf(spec: BotSpec, log: string, slowest: number, limit: number): string[] {
  const stray = log
    .split("\n")
    .map(parseLogLine)
    .find((line) => line?.channel === "stray");
  const hasCrlfShebang = statSync(spec.path).isFile() && /^(\ufeff)?#!.*\r\n/.test(readHead(spec.path).toString());
  const notes = [
    hasCrlfShebang &&
      "Its #! line has a Windows line end (CRLF). Sky copes, but Linux itself cannot start such a file.",
    stray && strayNote(stray.text),
    slowest > limit / 2 && `Its slowest move took ${formatSeconds(slowest)} of the ${formatSeconds(limit)} allowed.`,
  ];
  return notes.filter((note) => typeof note === "string");
}

/** Plays a bot briefly in the sandbox, against random moves, and says in plain words what it gets wrong. */
export async function tryBot(spec: BotSpec, setUp: TrialSetUp): Promise<Trial> {
  const game = await loadGame(setUp.game);
  const protocol = await loadProtocol(game, spec.protocol);
  try {
    checkBot(spec, setUp.settings, protocol);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ok: false, turns: 0, problems: [`It cannot start: ${error.message}`], notes: [], log: "" };
  }
  const players = Math.max(game.players.min, Math.min(2, game.players.max));
  const partner = (): BotSpec | Guest => (game.randomMove ? randomGuest(game, setUp.options, players) : spec);
  const bots = [spec, ...Array.from({ length: players - 1 }, partner)];
  const settings = { ...setUp.settings, penalties: { ...setUp.settings.penalties, "max-faults": 3 } };
  const folder = mkdtempSync(join(tmpdir(), "sky-check-"));
  let slowest = 0;
  try {
    const summary = await playMatch(
      { ...setUp, bots, seed: SEED, settings },
      {
        folder,
        signal: setUp.signal,
        maxTurns: TURNS,
        onTurn({ times, faults }): void {
          if (!faults) slowest = Math.max(slowest, times?.[0] ?? 0);
        },
      },
    );
    const bot = summary.bots[0] as BotSummary;
    const speaksSky = protocol === skyProtocol;
    const wanted = bot.reason === "init-timeout" ? /\bok\b|👍/i : /"turn"/;
    const mayHoldBack = speaksSky && spec.transport === "stdio" && wasSilent(bot);
    const firstTurn = (): GameRun => new GameRun(game, setUp.options, players, SEED);
    const unflushed = mayHoldBack && (await holdsOutputBack(spec, setUp, firstTurn(), wanted));
    const log = readFileSync(join(folder, bot.log), "utf8");
    const late =
      bot.first_fault !== null && wasSilent(bot) && log.includes(`A late answer to turn ${bot.first_fault.turn} `);
    const problems = problemsOf(bot, { unflushed, speaksSky, late });
    const notes = notesOf(spec, problems.length > 0 ? "" : log, slowest, settings.timeouts.move);
    return { ok: problems.length === 0, turns: bot.disqualified_turn ?? summary.turns, problems, notes, log };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
