// Warnings about anything that makes a tournament's figures less reliable.
import { plural } from "../base/text.ts";
import { sum } from "../ratings/elo.ts";
import { logLikelihoodRatio } from "../ratings/sprt.ts";
import { Knockout } from "./formats/knockout.ts";
import type { Ledger } from "./ledger.ts";
import type { BracketPairing } from "./report-types.ts";
import type { Repetition } from "./tallies/repeats.ts";

const NAMED: number = 3;

const matches = (count: number): string => plural(count, "match", "matches");

function listPairings(pairings: readonly (readonly (string | null)[])[]): string {
  const named = pairings.slice(0, NAMED).map((names) => names.join(" v "));
  return named.join(", ") + (pairings.length > NAMED ? ` and ${plural(pairings.length - NAMED, "more pairing")}` : "");
}

function ofRepeats(ledger: Ledger): string[] {
  const repeating = ledger.repeats.pairings();
  const [always, mostly] = [repeating.filter((one) => one.always), repeating.filter((one) => !one.always)];
  const list = (found: Repetition[]): string =>
    listPairings(found.map(({ bots }) => bots.map((bot) => ledger.nameOf(bot))));
  const total = (key: "matches" | "copies" | "originals"): number => sum(mostly.map((one) => one[key]));
  const advice = "Make deterministic bots use bot_seed, or vary the game's starting position.";
  const warnings: string[] = [];
  if (always.length > 0) {
    const effect = "so more matches add no information, and the error margins are too small";
    warnings.push(`${list(always)}: every seed repeats the same game, ${effect}. ${advice}`);
  }
  if (mostly.length > 0) {
    const copies = `${total("copies")} of ${matches(total("matches"))} are copies of ${plural(total("originals"), "game")}`;
    warnings.push(`${list(mostly)}: ${copies}, so the figures are based on only a few distinct games. ${advice}`);
  }
  return warnings;
}

/** With two bots: whether the verdict, or else the estimate, comes more from disqualifications than from play. */
function ofCrashes(ledger: Ledger): string[] {
  if (ledger.bots.length !== 2 && !ledger.test) return [];
  const { cleanPairs, test } = ledger;
  const [clean, pairs] = [sum(cleanPairs), sum(ledger.pairs.pentanomial(0, 1))];
  if (clean === pairs) return [];
  const culprits = ledger.bots.slice(0, 2).flatMap(({ faults }, bot) => {
    const reasons = Object.entries(faults?.disqualified ?? {}).map(([reason, count]) => `${reason} ×${count}`);
    return reasons.length > 0 ? `${ledger.nameOf(bot)} (${reasons.join(", ")})` : [];
  });
  const cause = `crashes or other disqualifications, of ${culprits.join(" and ")}`;
  if (!test?.verdict) return clean < pairs / 2 ? [`Most pairs, ${pairs - clean} of ${pairs}, had ${cause}.`] : [];
  const { state } = test;
  const llr = clean > 0 ? logLikelihoodRatio(cleanPairs, state) : 0;
  if (llr / state.llr >= 0.5) return [];
  const rest =
    clean > 0 ? `The ${plural(clean, "pair")} without any give an LLR of ${llr.toFixed(2)}` : "Every pair had one";
  return [`The verdict depends on ${cause}. ${rest}, so it says little about how well they play.`];
}

function ofUnplayed({ unplayed }: Ledger): string[] {
  if (unplayed === 0) return [];
  return [
    `In ${matches(unplayed)}, every bot was disqualified before it made a move. That counts as a loss for each bot, but does not affect the ratings.`,
  ];
}

function ofEmptyPairs({ emptyPairs }: Ledger): string[] {
  return emptyPairs > 0
    ? [`In ${plural(emptyPairs, "pair")}, both bots were disqualified. The test ignores those pairs.`]
    : [];
}

function ofSeeding(bracket: readonly BracketPairing[]): string[] {
  const level = bracket.filter(({ decided_by }) => decided_by === "seeding").map(({ bots }) => bots);
  if (level.length === 0) return [];
  return [`${listPairings(level)}: the results were even, so the higher seed advanced.`];
}

function ofLateResults(ledger: Ledger): string[] {
  if (ledger.late === 0) return [];
  const { format } = ledger.schedule;
  const turned = (format instanceof Knockout ? format.overturned : []).map(
    ({ winner, loser }) =>
      ` With them, ${ledger.nameOf(loser)} would have advanced instead of ${ledger.nameOf(winner)}.`,
  );
  const late = `${plural(ledger.late, "match was", "matches were")} played again after the next round had begun.`;
  return [
    `${late} Such results count for the ratings, but do not change the pairings.${turned.slice(0, NAMED).join("")}`,
  ];
}

export function warningsOf(ledger: Ledger, groups: number, bracket: readonly BracketPairing[]): string[] {
  return [
    ...ofCrashes(ledger),
    ...ofUnplayed(ledger),
    ...ofEmptyPairs(ledger),
    ...ofRepeats(ledger),
    ...(groups > 1
      ? [
          `The bots fall into ${groups} groups that have not played each other. Ratings are comparable only within a group.`,
        ]
      : []),
    ...ofSeeding(bracket),
    ...ofLateResults(ledger),
    ...ledger.warnings.sentences(),
  ];
}
