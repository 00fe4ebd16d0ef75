// Why a bot misbehaved, and what to do about it: shared by `sky check` and `sky run`.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { foldSpelling } from "../../base/text.ts";
import type { BotSpec } from "../../bot/spec.ts";
import type { Game } from "../../game/game.ts";
import { loadProtocol, protocolNames, usualProtocol } from "../games/protocols.ts";
import { type LogLine, parseLogLine } from "../output/bot-log.ts";
import type { BotSummary } from "../output/summary.ts";
import { type Complaints, triedNetwork, withheldHints } from "./sandbox-hints.ts";

export type Misbehaviour = Pick<BotSummary, "reason" | "detail" | "first_fault" | "disqualified_turn">;

export interface Evidence {
  bot: Misbehaviour;
  spec: BotSpec;
  /** If it is omitted, other protocols are not suggested, as for a bot that has already played with its own. */
  game?: Game;
  log: string;
  /** See `Complaints`. */
  forOwner: boolean;
  /** Whether its output arrived once its input was closed. Undefined if that was not tried. */
  unflushed?: boolean;
}

const HOW_TO_FLUSH: string =
  "Flush after every answer: print(..., flush=True) in Python, fflush(stdout) in C, << std::endl in C++.";

const UNFLUSHED: string = `Its answer arrived only when its input was closed. Most likely it does not flush its output: output to a pipe is buffered. ${HOW_TO_FLUSH} It must also read one line at a time, not all of its input at once.`;

const PERHAPS_UNFLUSHED: string = `It never answered. A common cause is that the bot does not flush its output: output to a pipe is buffered. ${HOW_TO_FLUSH}`;

const NO_ACKNOWLEDGEMENT: string = `It did not answer init_bot with OK. The first line that a bot reads is {"call":"init_bot",...}, and it must print a line that says OK, and flush it, before anything else happens.`;

const WRONG_TURN: string = `Its answer has the wrong turn number, or none. Copy the number from each get_move, as in {"turn": message["turn"], "move": ...}. Turns count from 1, and a bot may not be asked to move on every turn.`;

const TOO_SLOW: string = "Its answer arrived too late. Make it think for less time, or raise `timeouts.move`.";

const EMPTY_BANK: string =
  "It used up its time bank: it thinks too long, or hangs. Make it check how much time is left, or raise `timeouts.bank`.";

const HANGS: string =
  "It never answered on that turn, so it is probably stuck: in an endless loop, in a search that takes far longer than `timeouts.move`, or waiting for input that never comes.";

/** Errors whose fix is obvious only to someone who knows how Sky starts a bot. */
const KNOWN_ERRORS: readonly [RegExp, string][] = [
  [
    /game_types/,
    "It is written for the typed protocol. Give it `protocol: typed`, or check it with `--protocol typed`.",
  ],
  [
    /Missing parentheses in call to|name '(raw_input|xrange|unicode)' is not defined|multiple exception types must be|^\s*TabError|for >>: 'builtin_function/,
    "It seems to be written for Python 2. Begin it with `#!/usr/bin/env python2`, or name that interpreter in `run`.",
  ],
  [
    /undefined reference to|fatal error: \S+: No such file/,
    "A build sees only the bot's own file or folder, and the system's libraries. If it needs other flags or a Makefile, give it `build` and `run` in a bot.yaml.",
  ],
];

/** The start and the end of a log say the most, and a flood must not slow the search. */
const READ_CHARACTERS: number = 64 * 1024;
const LONGEST_LINE: number = 400;

/** A bot's log in a match's folder, or nothing where none was kept. */
export function logOf(folder: string | null, { log }: Pick<BotSummary, "log">): string {
  return folder !== null && existsSync(join(folder, log)) ? readFileSync(join(folder, log), "utf8") : "";
}

function linesOf(log: string): LogLine[] {
  const isLong = log.length > 2 * READ_CHARACTERS;
  const read = isLong ? `${log.slice(0, READ_CHARACTERS)}\n${log.slice(-READ_CHARACTERS)}` : log;
  return read.split("\n").flatMap((line) => parseLogLine(line) ?? []);
}

/** Whether a bot was silent from its first call on, which a trial with its input closed can explain. */
export function neverAnswered({ reason, detail, first_fault: fault }: Misbehaviour): boolean {
  return /no complete line came\. It is too slow, or/.test((reason === "init-timeout" ? detail : fault?.why) ?? "");
}

/** Whether it was out before it had made a move, as a bot that speaks another protocol is. */
export const failedAtStart = ({ reason, disqualified_turn: turn }: Misbehaviour): boolean =>
  reason !== null && reason !== "build-failed" && turn === 0;

function faultHint({ bot, log, unflushed }: Evidence): string | undefined {
  const fault = bot.first_fault;
  if (!fault) return undefined;
  if (unflushed) return UNFLUSHED;
  if (fault.why.includes("the rest of its time bank")) return EMPTY_BANK;
  const isSilence = /no complete line came\./.test(fault.why);
  if (/^the answer took/.test(fault.why) || (isSilence && log.includes(`A late answer to turn ${fault.turn} `))) {
    return TOO_SLOW;
  }
  if (/names turn|no number for "turn"/.test(fault.why)) return WRONG_TURN;
  if (!isSilence) return undefined;
  return neverAnswered(bot) && unflushed === undefined ? PERHAPS_UNFLUSHED : HANGS;
}

function endingHints({ bot, unflushed }: Evidence, speaksSky: boolean): string[] {
  if (bot.reason === "init-timeout" && speaksSky) {
    if (unflushed) return [UNFLUSHED];
    return neverAnswered(bot) && unflushed === undefined
      ? [NO_ACKNOWLEDGEMENT, PERHAPS_UNFLUSHED]
      : [NO_ACKNOWLEDGEMENT];
  }
  const quits = speaksSky && bot.reason === "crashed" && /exited with code 0/.test(bot.detail ?? "");
  return quits ? ["A bot must keep reading lines until game_over."] : [];
}

function protocolHint(names: readonly string[]): string {
  const keys = names.map((name) => `\`protocol: ${name}\``).join(" or ");
  return `If it is written for the game's own protocol, give it ${keys}.`;
}

async function networkHints({ game, spec }: Evidence): Promise<string[]> {
  const offered: string[] = [];
  for (const name of game ? protocolNames(game) : []) {
    if ((await loadProtocol(game as Game, name)).network) offered.push(name);
  }
  // Its verdict already gives the address that it should have connected to.
  if (offered.some((name) => foldSpelling(name) === foldSpelling(spec.protocol))) return [];
  const hint = "It tried to use the network, but bots have no network access.";
  return [offered.length > 0 ? `${hint} ${protocolHint(offered)}` : hint];
}

/** Advice for a bot that made a fault or was disqualified. Each may quote the bot. */
export async function hintsFor(evidence: Evidence): Promise<string[]> {
  const { bot, spec, game, forOwner } = evidence;
  const log = linesOf(evidence.log);
  const detail = bot.detail ?? "";
  const printed = log.flatMap(({ channel, text }) => (["stderr", "stray"].includes(channel) ? text : []));
  const lines = [...printed, ...detail.split("\n")].map((line) => line.slice(0, LONGEST_LINE));
  const complaints: Complaints = { spec, lines, forOwner };
  const speaksSky = foldSpelling(spec.protocol) === "sky" && (!game || usualProtocol(game) === "sky");
  const known = KNOWN_ERRORS.find(([words]) => lines.some((line) => words.test(line)))?.[1];
  const couldNotWrite = lines.some((line) => /Read-only file system|EROFS|Permission denied|EACCES/i.test(line));
  const refusal = couldNotWrite ? /^It was refused more|^Its folder was read-only/ : /^It was refused more/;
  const refusals = log.filter(({ channel, text }) => channel === "sky" && refusal.test(text));
  const isBuild = bot.reason === "build-failed";
  const causes = [
    ...(known === undefined ? withheldHints(complaints, isBuild) : [known]),
    ...new Set(refusals.flatMap(({ text }) => (detail.includes(text) ? [] : text))),
    ...(triedNetwork(complaints) && !isBuild ? await networkHints(evidence) : []),
  ];
  const isUnexplained = causes.length === 0 && !evidence.unflushed;
  const others = game && speaksSky && isUnexplained && failedAtStart(bot) ? protocolNames(game).slice(1) : [];
  const hints = [
    ...causes,
    faultHint(evidence),
    ...(causes.length === 0 || evidence.unflushed ? endingHints(evidence, speaksSky) : []),
    others.length > 0 ? protocolHint(others) : undefined,
  ];
  return hints.filter((hint) => hint !== undefined);
}
