import { stringify } from "yaml";
import { csvCell } from "../../base/csv.ts";
import { excerpt, printable } from "../../base/text.ts";
import { renderTable, type TableSettings } from "../../terminal/table.ts";
import type { TuneSummary } from "../../tuning/report-types.ts";
import { lookOf, printJson } from "../output.ts";
import { grouped } from "../tournament/figures.ts";
import { pasteable } from "../tournament/print.ts";

const short = (value: number): number => Number(value.toPrecision(6));

export function valuesTable({ parameters, params }: TuneSummary, look: TableSettings): string[] {
  const figures = ["start", "now", "change", "min", "max"].map((title) => ({ title, align: "right" as const }));
  const rows = parameters.map(({ name, start, min, max }) => {
    const now = params[name] as number;
    return [name, start, now, `${now > start ? "+" : ""}${short(now - start)}`, min, max];
  });
  return renderTable([{ title: "param" }, ...figures], rows, look);
}

function heading({ game, bot, matches, scheduled, complete, running }: TuneSummary): string {
  const count = complete ? grouped(matches) : `${grouped(matches)} of ${grouped(scheduled)}`;
  const state = complete ? "" : running ? ", still running" : ", interrupted";
  return `${excerpt(game)}: tuning ${excerpt(bot)}, ${count} matches${state}`;
}

function faultLines({ bot, faults: { matches, example } }: TuneSummary): string[] {
  if (!example) return [];
  return [
    `${excerpt(bot)} had faults in ${grouped(matches)} ${matches === 1 ? "match" : "matches"}`,
    `  With ${excerpt(JSON.stringify(example.params), 300)}:`,
    ...example.why.split("\n").map((line) => `  ${excerpt(line, 300)}`),
    `  See ${example.folder ? pasteable(example.folder) : `match ${example.match} (not kept)`}`,
  ];
}

function nextSteps({ complete, running, entry, test, folder }: TuneSummary): string[] {
  if (running) return [];
  if (!complete || test === null) return [`Resume with: sky resume ${pasteable(folder)}`];
  const lines = printable(stringify([entry], { lineWidth: 0 }))
    .trimEnd()
    .split("\n");
  return [
    "Paste this entry under `bots:`",
    ...lines.map((line) => `  ${line}`),
    "",
    "Test it against the starting values:",
    `  sky run ${pasteable(test)}`,
  ];
}

export function printTune(summary: TuneSummary, flags: { json?: boolean; csv?: boolean }): void {
  if (flags.json) {
    printJson(summary);
    return;
  }
  const { params, failed, warnings } = summary;
  const sections = flags.csv
    ? [["name,value", ...Object.entries(params).map(([name, value]) => `${csvCell(name)},${value}`)]]
    : [
        [heading(summary)],
        valuesTable(summary, lookOf()),
        faultLines(summary),
        failed.count > 0
          ? [`${grouped(failed.count)} could not be finished, so their pairs did not affect the values.`]
          : [],
        warnings.map((warning) => `Warning: ${printable(warning)}`),
        nextSteps(summary),
      ];
  console.log(sections.flatMap((lines) => lines.join("\n") || []).join("\n\n"));
}
