import type { Command } from "commander";
import type { Color } from "../../game/scene.ts";
import type { Diagnosis, Finding } from "../../sandbox/doctor.ts";
import { renderTable } from "../../terminal/table.ts";
import { lookOf, printJson, writeLines } from "../output.ts";

const COLORS: Record<Finding["result"], Color> = {
  holds: "green",
  broken: "red",
  untested: "yellow",
};

function describe({ layers, findings, advice }: Diagnosis): string[] {
  const rows = findings.map(({ promise, result }) => [{ text: result, color: COLORS[result] }, promise]);
  const holding = findings.filter(({ result }) => result === "holds").length;
  return [
    `Layers: ${layers.join(", ")}`,
    "",
    ...renderTable([{ title: "" }, { title: "" }], rows, lookOf()),
    "",
    `${holding} of ${findings.length} protections work on this machine.`,
    ...advice.flatMap((paragraph) => ["", paragraph]),
  ];
}

export function define(command: Command): void {
  command
    .description(
      "Test each of the sandbox's protections on this machine, and explain how to enable any that are missing",
    )
    .option("--wrapper <command...>", "test a wrapper script instead of Sky's own sandbox")
    .option("--json", "print the findings as JSON")
    .addHelpText("after", "\nExample:\n  sky doctor\n  sky doctor --wrapper bubblewrap.sh")
    .action(async ({ wrapper, json }: { wrapper?: string[]; json?: boolean }) => {
      const { diagnose } = await import("../../sandbox/doctor.ts");
      const diagnosis = await diagnose(wrapper ? { wrapper } : true);
      if (json) printJson({ format: 1, ...diagnosis });
      else await writeLines(describe(diagnosis));
      if (diagnosis.findings.some(({ result }) => result === "broken")) process.exitCode = 1;
    });
}
