import { relative } from "node:path";
import { InputError, MachineError } from "../../base/errors.ts";
import { excerpt, foldSpelling, formatSeconds } from "../../base/text.ts";
import { checkBot, notesOn } from "../../bot/build/prepare.ts";
import { readHead } from "../../bot/build/script.ts";
import { isFolder } from "../../bot/find/entries.ts";
import { chosenAmongSeveral } from "../../bot/find/main-source.ts";
import { withoutCachePaths } from "../../bot/find/unpacked.ts";
import type { BotSpec } from "../../bot/spec.ts";
import type { DisqualificationReason, FaultKind } from "../../bot/supervise/status.ts";
import { loadGame } from "../games/game-source.ts";
import { loadProtocol, protocolNames, usualProtocol } from "../games/protocols.ts";
import { parseLogLine } from "../output/bot-log.ts";
import { hasFault } from "../output/summary.ts";
import { failedAtStart, hintsFor, neverAnswered } from "./advice.ts";
import { holdsOutputBack } from "./flush-probe.ts";
import { predictSandboxProblems } from "./predict-problems.ts";
import { type PlayedGame, playTrialGame, type TrialSeating, type TrialSetUp } from "./trial-game.ts";

const TRIAL_SECONDS: number = 20;
/** The time allowed for testing whether it speaks another protocol. */
const PROTOCOL_PROBE_SECONDS: number = 0.5;

export interface Trial {
  ok: boolean;
  /** From its first game, or from the one that went wrong. */
  turns: number;
  /**
   * One game in each seat, up to the first that went wrong. A game that was stopped for lack of time is marked `cut`.
   */
  games: { seat: number; turns: number; cut: boolean }[];
  /** What went wrong, in a word: why it was disqualified, or the kind of its first fault. */
  fault: DisqualificationReason | FaultKind | null;
  /** Seconds. */
  slowest_move: number;
  /** Problems that would cost it points or the match. Each may have several lines, and may quote the bot. */
  problems: string[];
  /** Observations that do no harm here, but are worth knowing. */
  notes: string[];
  /** The bot's log of the game that `turns` counts. */
  log: string;
}

/** Finds another of the game's protocols with which a bot that failed at start-up does play. */
async function protocolThatWorks(spec: BotSpec, setUp: TrialSetUp, seating: TrialSeating): Promise<string | undefined> {
  if (seating.game.refereeProgram) return undefined;
  for (const protocol of protocolNames(seating.game)) {
    if (foldSpelling(protocol) === foldSpelling(spec.protocol)) continue;
    try {
      const { bot } = await playTrialGame({ ...spec, protocol }, setUp, {
        ...seating,
        seconds: PROTOCOL_PROBE_SECONDS,
      });
      if (!hasFault(bot)) return protocol;
    } catch (error) {
      // That protocol does not take such a bot, or cannot be spoken on this machine.
      if (!(error instanceof InputError || error instanceof MachineError)) throw error;
    }
  }
  return undefined;
}

function whatHappened({ bot: { first_fault: fault, reason, detail } }: PlayedGame): string[] {
  const ending = reason === "build-failed" ? "It does not build." : `It was disqualified (${reason}).`;
  return [
    ...(fault ? [`On turn ${fault.turn} it made a fault (${fault.kind}): ${fault.why}`] : []),
    ...(reason === null || reason === "too-many-faults" ? [] : [`${ending} ${detail}`]),
  ];
}

async function problemsOf(
  spec: BotSpec,
  setUp: TrialSetUp,
  seating: TrialSeating,
  played: PlayedGame,
): Promise<string[]> {
  const { game, seat, players } = seating;
  const { bot, log } = played;
  const speaksSky = foldSpelling(spec.protocol) === "sky" && usualProtocol(game) === "sky";
  const mayHoldBack = speaksSky && spec.transport === "stdio" && neverAnswered(bot);
  const call = bot.reason === "init-timeout" ? "init" : "move";
  const unflushed = mayHoldBack ? await holdsOutputBack(spec, setUp, seating, call) : undefined;
  const mayBeForeign = seat === 0 && !unflushed && (failedAtStart(bot) || bot.reason === "build-failed");
  const protocol = mayBeForeign ? await protocolThatWorks(spec, setUp, seating) : undefined;
  if (protocol !== undefined) {
    const fix = `Give it \`protocol: ${protocol}\` in its bot.yaml or in the match file, or check it with \`--protocol ${protocol}\`.`;
    return [`It is written for the ${protocol} protocol, and was started with ${spec.protocol}. ${fix}`];
  }
  const hints = await hintsFor({
    bot,
    spec,
    game: seat === 0 ? game : undefined,
    log,
    unflushed,
    forOwner: setUp.forOwner ?? false,
  });
  const place = seat === 0 ? [] : [`This happened in seat ${seat + 1} of ${players}, where its bot_id is ${seat}.`];
  return whatHappened(played).map((what, index, all) =>
    withoutCachePaths([what, ...(index === all.length - 1 ? [...place, ...hints] : [])].join("\n")),
  );
}

function notesOnFiles(spec: BotSpec, { settings, forOwner }: TrialSetUp): string[] {
  const hasCrlfShebang = !isFolder(spec.path) && /^(\ufeff)?#!.*\r\n/.test(readHead(spec.path).toString());
  const source = isFolder(spec.path) && !spec.run ? chosenAmongSeveral(spec.path) : undefined;
  const misses = forOwner && settings.sandbox === true ? predictSandboxProblems(spec, process.cwd()) : [];
  const notes = [
    hasCrlfShebang &&
      "Its #! line has a Windows line ending (CRLF). Sky handles that, but Linux itself cannot start such a file.",
    source !== undefined &&
      `It contains several programs, and Sky starts ${excerpt(relative(spec.path, source))}. To choose another, set \`run\` in a bot.yaml.`,
    ...misses,
  ];
  return notes.filter((note) => typeof note === "string");
}

function notesOnPlay(games: readonly PlayedGame[], slowest: number, setUp: TrialSetUp): string[] {
  const { move, bank, cap = Infinity } = setUp.settings.timeouts;
  const limit = bank === undefined ? move : cap;
  const clean = games.filter(({ bot }) => !hasFault(bot));
  const lines = clean.flatMap(({ log }) => log.split("\n"));
  const stray = parseLogLine(lines.find((line) => /^turn \d+ \[stray\]/.test(line)) ?? "");
  const cut = clean.find((game) => game.cut);
  const notes = [
    stray && `It prints lines that are not answers, such as: ${excerpt(stray.text, 200)}`,
    setUp.settings.timeouts.bank === undefined &&
      slowest > limit / 2 &&
      `Its slowest move took ${formatSeconds(slowest)} of the ${formatSeconds(limit)} allowed.`,
    cut &&
      `The trial's ${formatSeconds(setUp.seconds ?? TRIAL_SECONDS)} was not enough for complete games: one was stopped after turn ${cut.turns}. Use \`sky check --time\` to allow more.`,
  ];
  return notes.filter((note) => typeof note === "string");
}

function failedTrial(problem: string): Trial {
  return { ok: false, turns: 0, games: [], fault: "crashed", slowest_move: 0, problems: [problem], notes: [], log: "" };
}

/** Plays a bot in each seat against random moves, in the sandbox, and says in plain words what it gets wrong. */
export async function tryBot(spec: BotSpec, setUp: TrialSetUp): Promise<Trial> {
  const game = await loadGame(setUp.game);
  const protocol = await loadProtocol(game, spec.protocol);
  try {
    checkBot(spec, setUp.settings, protocol);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return failedTrial(`It cannot start: ${withoutCachePaths(error.message)}`);
  }
  const players = setUp.seats ?? Math.max(game.players.min, Math.min(2, game.players.max));
  const games: PlayedGame[] = [];
  let problems: string[] = [];
  let left = setUp.seconds ?? TRIAL_SECONDS;
  for (let seat = 0; seat < players && problems.length === 0; seat++) {
    const seating = { game, seat, players, seconds: left / (players - seat) };
    const played = await playTrialGame(spec, setUp, seating);
    games.push(played);
    left -= played.seconds;
    if (hasFault(played.bot)) problems = await problemsOf(spec, setUp, seating, played);
  }
  const { bot, turns, log } = games.at(problems.length > 0 ? -1 : 0) as PlayedGame;
  const slowest = Math.max(...games.map((played) => played.slowest));
  return {
    ok: problems.length === 0,
    turns,
    games: games.map((played, seat) => ({ seat, turns: played.turns, cut: played.cut })),
    fault: (bot.reason !== "too-many-faults" && bot.reason) || (bot.first_fault?.kind ?? null),
    slowest_move: slowest,
    problems,
    notes: [
      ...notesOnFiles(spec, setUp),
      ...(setUp.forOwner ? notesOn(spec, setUp.settings, protocol) : []),
      ...notesOnPlay(games, slowest, setUp),
    ],
    log,
  };
}
