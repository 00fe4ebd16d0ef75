import { type Cell, type Column, renderTable, type TableSettings } from "../../terminal/table.ts";
import { howDecided } from "../../tournament/formats/decision.ts";
import type { BracketPairing, CrossTable, SeatStanding, Standing } from "../../tournament/report-types.ts";
import { grouped, likelihood, percent, signed } from "./figures.ts";

/** A wider cross-table is shown only in the browser. */
const WIDEST_CROSS_TABLE: number = 12;

interface StandingColumn extends Column {
  cell(standing: Standing): Cell;
  /** Default: always. */
  wanted?(standing: Standing): boolean;
}

const COLUMNS: readonly StandingColumn[] = [
  { title: "#", cell: ({ rank }) => rank },
  { title: "bot", align: "left", cell: ({ name }) => name },
  {
    title: "points",
    cell: ({ points = 0 }) => Number(points.toFixed(2)),
    wanted: ({ points }) => points !== undefined,
  },
  { title: "elo", cell: ({ elo }) => signed(elo) },
  { title: "±", cell: (row) => row.elo_error?.toFixed(0) ?? "", wanted: (row) => row.elo_error !== null },
  {
    title: "skill",
    cell: ({ skill = 0, skill_sigma = 0 }) => `${skill.toFixed(1)} σ ${skill_sigma.toFixed(1)}`,
    wanted: ({ skill }) => skill !== undefined,
  },
  { title: "matches", optional: true, cell: ({ matches }) => grouped(matches) },
  { title: "won", cell: ({ wins }) => grouped(wins) },
  { title: "drawn", cell: ({ draws }) => grouped(draws) },
  { title: "lost", cell: ({ losses }) => grouped(losses) },
  { title: "score", optional: true, cell: ({ score }) => percent(score) },
  {
    title: "disqualified",
    optional: true,
    cell: ({ disqualified }) => (disqualified > 0 ? { text: grouped(disqualified), color: "red" } : ""),
    wanted: ({ disqualified }) => disqualified > 0,
  },
  {
    title: "LOS",
    optional: true,
    cell: ({ los }) => (los === null ? "" : likelihood(los)),
    wanted: ({ los }) => los !== null,
  },
];

export function standingsTable(standings: readonly Standing[], settings: TableSettings): string[] {
  const columns = COLUMNS.filter(({ wanted }) => !wanted || standings.some(wanted));
  return renderTable(
    columns.map((column) => ({ align: "right", ...column })),
    standings.map((standing) => columns.map(({ cell }) => cell(standing))),
    settings,
  );
}

export function seatTable(seats: readonly SeatStanding[], settings: TableSettings): string[] {
  const titles = ["won", "drawn", "lost", "score", "±"];
  const rows = seats.map(({ seat, wins, draws, losses, score, score_error }) => [
    `seat ${seat}`,
    ...[wins, draws, losses].map(grouped),
    percent(score),
    percent(score_error),
  ]);
  return renderTable(
    [{ title: "by seat" }, ...titles.map((title): Column => ({ title, align: "right" }))],
    rows,
    settings,
  );
}

export function crossTable({ names, cells }: CrossTable, settings: TableSettings): string[] {
  const shown = names.slice(0, WIDEST_CROSS_TABLE);
  const columns: Column[] = [
    { title: "", align: "right" },
    { title: "won-drawn-lost against" },
    ...shown.map((_, index): Column => ({ title: String(index + 1), align: "right", optional: true })),
  ];
  const rows = shown.map((name, row) => [
    row + 1,
    name,
    ...shown.map((_, column) => {
      const cell = cells[row]?.[column];
      return cell ? `${cell.wins}-${cell.draws}-${cell.losses}` : "·";
    }),
  ]);
  const cut = names.length > shown.length ? [`(the top ${shown.length})`] : [];
  return [...renderTable(columns, rows, settings), ...cut];
}

export function bracketTable(bracket: readonly BracketPairing[], settings: TableSettings): string[] {
  const isDouble = bracket.some(({ side }) => side === "final");
  const rows = bracket.flatMap((pairing): Cell[][] => {
    const { side, round, bots, points, winner } = pairing;
    const [a, b] = bots;
    if (a === null || b === null) return [];
    const result = points?.join(" : ") ?? "to play";
    return [[`${isDouble ? `${side} ` : ""}${round}`, a, result, b, winner ?? "", howDecided(pairing)]];
  });
  const titles = ["round", "bot", "points", "bot", "winner", ""];
  return renderTable(
    titles.map((title) => ({ title })),
    rows,
    settings,
  );
}
