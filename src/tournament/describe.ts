import { matchFolder, type Tournament } from "./folder.ts";
import { Knockout } from "./formats/knockout.ts";
import { Swiss } from "./formats/swiss.ts";
import type { Ledger } from "./ledger.ts";
import type { BotFaults, CrossTable, TournamentReport, TournamentSummary } from "./report-types.ts";
import { headToHead, tabulate } from "./standings.ts";
import { warningsOf } from "./warnings.ts";

const MAX_CROSS_TABLE: number = 64;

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
  const bracket = format instanceof Knockout ? format.describe(nameOf) : null;
  return {
    format: 1,
    game: tournament.game.name,
    seed: tournament.seed,
    folder,
    matches: ledger.done - ledger.failures.count,
    scheduled: ledger.scheduled,
    complete: ledger.complete,
    tournament: { format: rules.format, games: rules.games, seats: rules.seats, keep: rules.keep },
    standings,
    by_seat: ledger.seats.standings(),
    bracket,
    head_to_head: order.length === 2 || ledger.test ? headToHead(ledger, 0, 1) : null,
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
    dropped: tournament.bots.flatMap(({ name }, bot) => (rules.dropped?.includes(bot) ? name : [])),
    warnings: [...(tournament.warnings ?? []), ...warningsOf(ledger, groups, bracket ?? [])],
    started: tournament.started,
    running,
    cross_table: crossTable(ledger, order),
    rounds: format instanceof Swiss ? format.describe(nameOf) : null,
    sprt_path: ledger.test?.path ?? null,
  };
}

/** The part of a report that `--json` prints. */
export function summarize(report: TournamentReport): TournamentSummary {
  const { started: _started, running: _running, cross_table, rounds, sprt_path, ...summary } = report;
  return summary;
}
