import { shortPath } from "../../base/paths.ts";
import { excerpt, plural, printable } from "../../base/text.ts";
import type { SprtState } from "../../ratings/types.ts";
import type { TableSettings } from "../../terminal/table.ts";
import { summarize } from "../../tournament/describe.ts";
import type { BotFaults, HeadToHead, TournamentReport } from "../../tournament/report-types.ts";
import { skippedLines } from "../match/report.ts";
import { lookOf, printJson } from "../output.ts";
import { grouped, likelihood, likelihoodRatio, signed } from "./figures.ts";
import { bracketTable, crossTable, seatTable, standingsTable } from "./tables.ts";

/** A path as it can be pasted into a shell. */
export function pasteable(path: string): string {
  const short = shortPath(path);
  return printable(/^[\w./@%+=:,-]+$/.test(short) ? short : `'${short.replaceAll("'", "'\\''")}'`);
}

const matches = (count: number): string => `${grouped(count)} ${count === 1 ? "match" : "matches"}`;

function heading(report: TournamentReport): string {
  const { game, tournament, standings, complete, running } = report;
  const what = `${excerpt(game)}: ${report.sprt ? "sequential test" : tournament.format} of ${standings.length} bots`;
  if (complete) return `${what}, ${matches(report.matches)}`;
  return `${what}, ${grouped(report.matches)} of ${matches(report.scheduled)}, ${running ? "running" : "interrupted"}`;
}

function difference({ elo, elo_error, elo_at_least, elo_at_most, score }: HeadToHead): string {
  if (elo_error !== null) return `${signed(elo, 1)} ± ${elo_error.toFixed(1)} Elo`;
  if (elo_at_least !== null) return `at least ${signed(elo_at_least)} Elo (95% confidence)`;
  if (elo_at_most !== null) return `at most ${signed(elo_at_most)} Elo (95% confidence)`;
  return score === null ? "not enough data" : "even, with too little data for an error margin";
}

function duelLines(duel: HeadToHead): string[] {
  const [first = "", second = ""] = duel.bots.map((name) => excerpt(name));
  const superiority = duel.los === null ? "" : `, likelihood of superiority ${likelihood(duel.los)}`;
  const normalized =
    duel.nelo === null ? "" : `; normalized Elo ${signed(duel.nelo, 1)} ± ${duel.nelo_error?.toFixed(1)}`;
  return [
    `${first} against ${second}: ${difference(duel)}${superiority}`,
    `Pairs worth 0, ½, 1, 1½ and 2 points: ${duel.pentanomial.join(", ")}${normalized}`,
  ];
}

function verdictLines(test: SprtState, duel: HeadToHead, complete: boolean): string[] {
  const [first, second] = duel.bots.map((name) => excerpt(name));
  const unit = test.model === "normalized" ? "normalized Elo" : "Elo";
  const above =
    test.elo0 === 0 ? `is stronger than ${second}` : `is better than ${signed(test.elo0, 2)} ${unit} against ${second}`;
  const verdicts = {
    H0: `H0 accepted: ${first} falls short of ${signed(test.elo1, 2)} ${unit} against ${second}.`,
    H1: `H1 accepted: ${first} ${above}.`,
    none: complete
      ? "No verdict: the test reached its maximum number of games before it could decide."
      : "No verdict yet.",
  };
  return [
    `SPRT of ${test.elo0} against ${test.elo1} ${unit}: ${likelihoodRatio(test)}`,
    verdicts[test.verdict ?? "none"],
  ];
}

function faultLines({
  name,
  matches: count,
  invalid_moves,
  no_moves,
  disqualified,
  example,
  hints = [],
}: BotFaults): string[] {
  const kinds = Object.entries({ ...disqualified, "invalid-move": invalid_moves, "no-move": no_moves })
    .filter(([, times]) => times > 0)
    .map(([kind, times]) => `${kind} ×${grouped(times)}`);
  const place = example.folder ? pasteable(example.folder) : `match ${example.match}, seed ${example.seed} (not kept)`;
  return [
    `${excerpt(name)} had faults in ${matches(count)}: ${kinds.join(", ")}`,
    ...example.why.split("\n").map((line) => `  ${excerpt(line, 300)}`),
    ...hints.map((hint) => `  ${excerpt(hint, 1000)}`),
    `  See ${place}`,
  ];
}

function failureLines({ count, examples }: TournamentReport["failed"]): string[] {
  if (count === 0) return [];
  return [
    `${plural(count, "match", "matches")} could not be finished, and did not count:`,
    ...examples
      .slice(0, 3)
      .map(({ match, bots, error }) => `  match ${match}, ${excerpt(bots.join(" v "))}: ${excerpt(error, 300)}`),
  ];
}

function reportLines(report: TournamentReport, settings: TableSettings): string[] {
  const { standings, head_to_head: duel, sprt, bracket, complete, running, folder } = report;
  const legend =
    "Elo 0 is the mean of these bots; ± is the 95% error margin; LOS is the likelihood of being stronger than the next bot.";
  const sections = [
    [heading(report)],
    [...standingsTable(standings, settings), report.matches > 0 ? legend : "No results yet: not enough data."],
    bracket ? bracketTable(bracket, settings) : duel ? [] : crossTable(report.cross_table, settings),
    duel ? [...duelLines(duel), ...(sprt ? verdictLines(sprt, duel, complete) : [])] : [],
    report.by_seat[0]?.matches ? seatTable(report.by_seat, settings) : [],
    report.faults.flatMap(faultLines),
    failureLines(report.failed),
    skippedLines(report.skipped).slice(1),
    report.dropped.length > 0 ? [`Dropped, with their matches: ${excerpt(report.dropped.join(", "), 1000)}`] : [],
    report.warnings.map((warning) => `Warning: ${excerpt(warning, 1000)}`),
    [
      `Seed ${excerpt(String(report.seed))}. Saved in ${pasteable(folder)}`,
      ...((complete && report.failed.lost === 0) || running ? [] : [`Resume with: sky resume ${pasteable(folder)}`]),
    ],
  ];
  return sections.flatMap((lines) => (lines.length > 0 ? ["", ...lines] : [])).slice(1);
}

export function printReport(report: TournamentReport, json: boolean | undefined): void {
  if (json) printJson(summarize(report));
  else console.log(reportLines(report, lookOf()).join("\n"));
}
