import { messageOf } from "../../base/errors.ts";
import { formatSeconds, printable } from "../../base/text.ts";
import type { Game } from "../../game/game.ts";
import type { Frame, ReplayHeader } from "../../match/replay/replay-format.ts";
import { renderScene } from "../../terminal/scene.ts";
import { type Cell, type Column, renderTable } from "../../terminal/table.ts";
import { fitLine } from "../../terminal/width.ts";

export interface Look {
  color: boolean;
  columns?: number;
  rows?: number;
}

/** What it takes to draw a match's frames. */
export interface Stage extends Pick<ReplayHeader, "game" | "options" | "bots"> {
  draw: Game["draw"];
}

const WIDEST_LINE: number = 2000;

const COLUMNS: Column[] = [
  { title: "bot" },
  { title: "score", align: "right" },
  { title: "move" },
  { title: "time", align: "right", optional: true },
  { title: "" },
];

function board(frame: Frame, stage: Stage, look: Look): string[] {
  const fit = (line: string): string => fitLine(line, look.columns || WIDEST_LINE);
  try {
    const context = { options: stage.options, players: stage.bots.length, turn: frame.turn };
    const scene = frame.scene ?? stage.draw?.(frame.view, context);
    if (scene) return renderScene(scene, look);
  } catch (error) {
    return [fit(`The game could not draw this turn: ${messageOf(error)}`)];
  }
  if (typeof frame.view === "string") return printable(frame.view).trimEnd().split("\n").slice(0, look.rows).map(fit);
  const short = JSON.stringify(frame.view);
  const lines = short.length <= (look.columns || 100) ? [short] : JSON.stringify(frame.view, null, 1).split("\n");
  return lines.slice(0, look.rows).map(fit);
}

function seatRow(frame: Frame, name: string, seat: number): Cell[] {
  const [move, time, rank] = [frame.moves?.[seat] ?? null, frame.times?.[seat], frame.ranks?.[seat]];
  const faults = (frame.faults ?? []).filter((fault) => fault.seat === seat).map(({ kind }) => kind);
  const changes = (frame.statuses ?? [])
    .filter((change) => change.seat === seat)
    .map(({ status, reason }) => (status === "active" ? "recovered" : reason ? `${status} (${reason})` : status));
  const news = [...faults, ...changes, ...(rank === undefined ? [] : [`rank ${rank}`])].join(", ");
  const note = frame.notes?.findLast((candidate) => candidate.seat === seat);
  const bank = frame.banks?.[seat];
  const times = [
    typeof time === "number" && formatSeconds(time),
    typeof bank === "number" && `${formatSeconds(bank)} left`,
  ];
  return [
    { text: name, color: seat },
    String(frame.scores[seat] ?? ""),
    move === null ? "" : fitLine(note ? `${note.text} ${note.detail ?? ""}`.trim() : JSON.stringify(move), 48),
    times.filter(Boolean).join(", "),
    { text: news, color: faults.length > 0 ? "red" : undefined },
  ];
}

/** One turn: a heading, the board, and what each seat did. It fits in `look.rows`. */
export function frameLines(frame: Frame, stage: Stage, look: Look, lastTurn?: number): string[] {
  const heading = `${stage.game}, turn ${frame.turn}${lastTurn === undefined ? "" : ` of ${lastTurn}`}`;
  const rows = stage.bots.map((name, seat) => seatRow(frame, frame.names?.[seat] ?? name, seat));
  const table = renderTable(COLUMNS, rows, look).slice(0, look.rows ? Math.max(3, look.rows >> 1) : undefined);
  const room = look.rows ? Math.max(1, look.rows - table.length - 3) : undefined;
  return [
    fitLine(heading, look.columns || WIDEST_LINE),
    "",
    ...board(frame, stage, { ...look, rows: room }),
    "",
    ...table,
  ];
}
