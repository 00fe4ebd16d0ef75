import type { MatchRecord, Notation } from "sky-arena/game";
import { printable } from "sky-arena/host";
import { describeEnding, type Ending, resultOf } from "./ending.ts";
import { makeReport, nameOf, reportOf, type SentMove } from "./move.ts";
import type { Options } from "./options.ts";
import { openingOf, type Spectacle } from "./play.ts";
import { SIDE_NAMES, START_FEN } from "./rules/fen.ts";
import type { Line } from "./rules/line.ts";
import { opponent, WHITE } from "./rules/position.ts";

type Played = MatchRecord<Options, SentMove, Spectacle>;

interface Outcome {
  result: string;
  termination: string;
  reason: string;
}

const LINE_WIDTH: number = 79;
const ADJUDICATIONS: readonly Ending["reason"][] = ["resignation", "level scores", "move limit"];

function outcomeOf({ last: { ending }, seats }: Played): Outcome {
  if (!ending) return { result: "*", termination: "unterminated", reason: "The game was cut short" };
  if (seats.every(({ disqualified, rank }) => disqualified && rank === 1)) {
    return { result: "*", termination: "abandoned", reason: "Both sides were disqualified" };
  }
  const result = resultOf(ending);
  if (ending.winner === null || (ending.reason !== "forfeit" && ending.reason !== "abandoned")) {
    const termination = ADJUDICATIONS.includes(ending.reason) ? "adjudication" : "normal";
    return { result, termination, reason: describeEnding(ending) };
  }
  const side = opponent(ending.winner);
  const [name, loser] = [SIDE_NAMES[side], seats[side]];
  if (loser?.fault === "no-move") return { result, termination: "time forfeit", reason: `${name} loses on time` };
  if (loser?.fault) return { result, termination: "illegal move", reason: `${name} makes an illegal move` };
  const why = loser?.disqualified ? `is disqualified: ${loser.disqualified.replace(/[^\w-]/g, "")}` : "leaves the game";
  return { result, termination: "abandoned", reason: `${name} ${why}` };
}

function timeControlOf({ time }: Played["seats"][number]): string {
  if ("move" in time) return `${time.move}/move`;
  return time.increment > 0 ? `${time.bank}+${time.increment}` : `${time.bank}`;
}

function makeTags(record: Played, line: Line, { result, termination }: Outcome): string {
  const [white, black] = record.seats.map(timeControlOf);
  const tags = {
    Event: record.event,
    Site: "?",
    Date: record.started.slice(0, 10).replaceAll("-", "."),
    Round: record.round,
    White: record.seats[0]?.name,
    Black: record.seats[1]?.name,
    Result: result,
    ...((line.chess960 || line.startFen !== START_FEN) && { SetUp: 1, FEN: line.startFen }),
    ...(line.chess960 && { Variant: "Chess960" }),
    ...(white === black ? { TimeControl: white } : { WhiteTimeControl: white, BlackTimeControl: black }),
    PlyCount: line.moves.length,
    Termination: termination,
  };
  const quoted = (value: unknown): string => printable(String(value).replace(/\s/g, " ")).replace(/["\\]/g, "\\$&");
  return Object.entries(tags)
    .map(([name, value]) => `[${name} "${quoted(value)}"]\n`)
    .join("");
}

/** No word is broken, and a comment is one word. */
function wrap(words: readonly string[]): string {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.at(-1);
    if (last === undefined || last.length + 1 + word.length > LINE_WIDTH) lines.push(word);
    else lines[lines.length - 1] = `${last} ${word}`;
  }
  return lines.join("\n");
}

function write(record: Played): string {
  const { options, first, turns } = record;
  // Where the seed chose the start, the options do not have it.
  const { line, notes } = openingOf(options, first.start_fen ?? first.fen);
  for (const { moves, times } of turns) {
    const { turn: seat, fullmoves: number } = line.position;
    const sent = moves[seat] ?? null;
    if (sent === null) break;
    const move = line.read(nameOf(sent));
    if (typeof move === "string") throw new Error(move);
    const detail = `${makeReport(reportOf(sent)).replace(/^\/.*/, "")} ${(times[seat] ?? 0).toFixed(3)}s`.trim();
    notes.push({ seat, number, text: line.play(move), detail });
  }
  const outcome = outcomeOf(record);
  const words = notes.flatMap(({ seat, number, text, detail }, ply) => [
    seat === WHITE ? `${number}. ${text}` : ply === 0 ? `${number}... ${text}` : text,
    ply === notes.length - 1 ? `{${detail}, ${outcome.reason}}` : `{${detail}}`,
  ]);
  if (notes.length === 0) words.push(`{${outcome.reason}}`);
  return `${makeTags(record, line, outcome)}\n${wrap([...words, outcome.result])}\n\n`;
}

export const pgn: Notation<Options, SentMove, Spectacle> = { write };
