import { plural } from "../base/text.ts";
import { matchFolder, type Tournament } from "./folder.ts";
import { Knockout } from "./formats/knockout.ts";
import { Swiss } from "./formats/swiss.ts";
import type { Ledger } from "./ledger.ts";
import type { BotFaults, CrossTable, TournamentReport, TournamentSummary } from "./report-types.ts";
import { headToHead, tabulate } from "./standings.ts";

const MAX_CROSS_TABLE: number = 64;

function lateWarnings(ledger: Ledger): string[] {
  if (ledger.late === 0) return [];
  const { format } = ledger.schedule;
  const turned = (format instanceof Knockout ? format.overturned : []).map(
    ({ winner, loser }) =>
      ` With them, ${ledger.nameOf(loser)} would have gone on in place of ${ledger.nameOf(winner)}.`,
  );
  const late = `${plural(ledger.late, "match was", "matches were")} played again after the next round had begun.`;
  return [`${late} Such results count for the ratings, but the pairings stand.${turned.slice(0, 3).join("")}`];
}

function warningsOf(ledger: Ledger, groups: number): string[] {
  const warnings: string[] = [];
  const repeating = ledger.repeats.pairings();
  if (repeating.length > 0) {
    const named = repeating.slice(0, 3).map((bots) => bots.map((bot) => ledger.nameOf(bot)).join(" v "));
    const more =
      repeating.length > named.length ? ` and ${plural(repeating.length - named.length, "more pairing")}` : "";
    warnings.push(
      `${named.join(", ")}${more}: every seed repeats the same game, so more matches tell nothing new and the ` +
        "figures look surer than they are. Let deterministic bots use bot_seed, or let the game vary its start.",
    );
  }
  if (groups > 1) {
    warnings.push(`The bots fall into ${groups} groups that have not met. Ratings compare only within a group.`);
  }
  return [...warnings, ...lateWarnings(ledger), ...ledger.warnings.sentences()];
}

function faultsOf(ledger: Ledger, folder: string, bot: number): BotFaults[] {
  const faults = ledger.bots[bot]?.faults;
  if (!faults) return [];
  const { match, seed, kept } = faults.example.result;
  const example = { match, seed, folder: kept ? matchFolder(folder, match) : null, why: faults.example.seat.why ?? "" };
  return [{ name: ledger.nameOf(bot), ...faults, disqualified: { ...faults.disqualified }, example }];
}

function crossTable(ledger: Ledger, order: readonly number[]): CrossTable {
  const leaders = order.slice(0, MAX_CROSS_TABLE);
  function cell(a: number, b: number): CrossTable["cells"][number][number] {
    const record = a === b ? null : ledger.pairs.record(a, b);
    return record && record.wins + record.draws + record.losses > 0 ? record : null;
  }
  return {
    names: leaders.map((bot) => ledger.nameOf(bot)),
    cells: leaders.map((row) => leaders.map((column) => cell(row, column))),
  };
}

export function describeTournament(tournament: Tournament, ledger: Ledger, running: boolean): TournamentReport {
  const { folder, rules } = tournament;
  const { standings, order, groups } = tabulate(ledger);
  const { format } = ledger.schedule;
  const nameOf = (bot: number): string => ledger.nameOf(bot);
  return {
    format: 1,
    game: tournament.game.name,
    seed: tournament.seed,
    folder,
    matches: ledger.taken - ledger.failures.count,
    scheduled: ledger.scheduled,
    complete: ledger.complete,
    tournament: { format: rules.format, games: rules.games, seats: rules.seats, keep: rules.keep },
    standings,
    head_to_head: order.length === 2 ? headToHead(ledger, 0, 1) : null,
    sprt: ledger.test?.state ?? null,
    faults: order.flatMap((bot) => faultsOf(ledger, folder, bot)),
    failed: {
      count: ledger.failures.count,
      lost: ledger.failures.lost,
      examples: ledger.failures.examples.map(({ match, seed, bots, error }) => ({
        match,
        seed,
        bots: bots.map(nameOf),
        error: error ?? "",
      })),
    },
    skipped: tournament.skipped ?? [],
    warnings: warningsOf(ledger, groups),
    started: tournament.started,
    running,
    cross_table: crossTable(ledger, order),
    bracket: format instanceof Knockout ? format.describe(nameOf) : null,
    rounds: format instanceof Swiss ? format.describe(nameOf) : null,
    sprt_path: ledger.test?.path ?? null,
  };
}

/** The part of a report that `--json` prints. */
export function summarize(report: TournamentReport): TournamentSummary {
  const { started: _started, running: _running, cross_table, bracket, rounds, sprt_path, ...summary } = report;
  return summary;
}
