import { excerpt } from "../../base/text.ts";
import type { BotSummary } from "../output/summary.ts";

const HOW_TO_FLUSH: string =
  "Flush after every answer: print(..., flush=True) in Python, fflush(stdout) in C, << std::endl in C++.";

const UNFLUSHED: string = `Its answer came out only when its input was closed. Most likely it does not flush its output: over a pipe, prints wait in a buffer. ${HOW_TO_FLUSH} It must also read one line at a time, not all of its input at once.`;

const NO_ACKNOWLEDGEMENT: string = `It did not answer init_bot with OK. The first line that a bot reads is {"call":"init_bot",...}, and it must print a line that says OK, and flush it, before anything else happens.`;

const WRONG_TURN: string = `Its answer names the wrong turn, or none. Copy the number from each get_move, as in {"turn": message["turn"], "move": ...}. Turns count from 1, and a bot is not asked on every one.`;

const TOO_SLOW: string = "Its answer did come, but too late. Let it think less, or raise `timeouts.move`.";

const TYPED: [RegExp, string] = [
  /game_types/,
  "It is written for the typed protocol. Give it `protocol: typed`, or check it with `--protocol typed`.",
];

interface Findings {
  speaksSky: boolean;
  /** Its output came once its input was closed. */
  unflushed: boolean;
  /** The answer that it first missed came afterwards. */
  late: boolean;
}

/** What a runtime's last words mean in the sandbox, where the same program behaves otherwise than in a terminal. */
const LAST_WORDS: [RegExp, string][] = [
  [
    /ModuleNotFoundError|Cannot find (module|package)|cannot open shared object/,
    "It imports something that is not there in the sandbox. A bot may read only its own file or folder, and what is installed with its interpreter. Put the bot and its modules in one folder with a bot.yaml.",
  ],
  [
    /Network is unreachable|ENETUNREACH|Address family not supported|EAFNOSUPPORT|gaierror|getaddrinfo|ECONNREFUSED/,
    "It tried to use the network, and a bot has none.",
  ],
  [
    /Read-only file system|EROFS/,
    "It tried to write a file. A bot may write only in its scratch folder, which TMPDIR names.",
  ],
  [
    /No such file or directory|Permission denied|ENOENT|EACCES|NoSuchFileException|FileNotFound/,
    "It tried to open a file that it may not read or write. A bot may read only its own file or folder: put the bot and its data in one folder with a bot.yaml. It may write only in the folder that TMPDIR names.",
  ],
];

/** Whether a bot was silent where it had to speak, which a trial with its input closed can explain. */
export function wasSilent({ reason, detail, first_fault: fault }: BotSummary): boolean {
  return /no complete line came\./.test((reason === "init-timeout" ? detail : fault?.why) ?? "");
}

function faultAdvice({ first_fault: fault }: BotSummary, { unflushed, late }: Findings): string[] {
  if (!fault) return [];
  const what = `On turn ${fault.turn} it made a fault (${fault.kind}): ${fault.why}`;
  if (unflushed) return [`${what}\n${UNFLUSHED}`];
  if (late && fault.kind === "no-move") return [`${what}\n${TOO_SLOW}`];
  return [/names turn|no number for "turn"/.test(fault.why) ? `${what}\n${WRONG_TURN}` : what];
}

function endingAdvice({ reason, detail: given }: BotSummary, unflushed: boolean, speaksSky: boolean): string[] {
  const detail = given ?? "";
  if (reason === null || reason === "too-many-faults") return [];
  if (speaksSky && TYPED[0].test(detail)) return [`${detail}\n${TYPED[1]}`];
  if (reason === "build-failed") return [`It does not build. ${detail}`];
  if (reason === "init-timeout" && speaksSky) return [`${unflushed ? UNFLUSHED : NO_ACKNOWLEDGEMENT}\n${detail}`];
  const quits = /exited with code 0/.test(detail) ? "A bot must keep reading lines until game_over." : undefined;
  const advice = LAST_WORDS.find(([words]) => words.test(detail))?.[1] ?? quits;
  return [`It was disqualified (${reason}). ${detail}${advice ? `\n${advice}` : ""}`];
}

/** What went wrong for a bot, in a beginner's words. */
export function problemsOf(bot: BotSummary, found: Findings): string[] {
  return [...faultAdvice(bot, found), ...endingAdvice(bot, found.unflushed, found.speaksSky)];
}

export function strayNote(line: string): string {
  return `It prints lines that are no answer, such as: ${excerpt(line, 200)}`;
}
