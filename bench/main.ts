import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { availableParallelism, loadavg, release } from "node:os";
import { fileURLToPath } from "node:url";
import { packagePath } from "../src/base/package.ts";
import type { Report } from "./measure.ts";

const figure = (value: number): string => Number(value.toPrecision(3)).toLocaleString("en");

const report: Report = {
  ratio({ work, value, beside, reference, unit, atMost, atLeast }): void {
    const ratio = value / reference;
    const met = ratio <= (atMost ?? Infinity) && ratio >= (atLeast ?? -Infinity);
    const target = atMost !== undefined ? `at most ${atMost}×` : atLeast !== undefined ? `at least ${atLeast}×` : "";
    console.log(`  ${work}: ${figure(value)} ${unit}\n    beside ${beside}: ${figure(reference)} ${unit}`);
    console.log(`    ratio ${ratio.toFixed(2)}×${target && ` (target ${target}: ${met ? "met" : "MISSED"})`}`);
  },
  note: (text) => console.log(`  ${text}`),
};

const topics: string[] = readdirSync(packagePath("bench/topics"))
  .filter((file) => file.endsWith(".ts"))
  .map((file) => file.slice(0, -3));
const chosen: string[] = process.argv.length > 2 ? process.argv.slice(2) : topics;
if (chosen.some((topic) => !topics.includes(topic))) {
  console.error(`The topics are: ${topics.join(", ")}.`);
  process.exit(2);
}

// What one topic leaves in memory would slow the next one's reference: forking a large process takes longer.
if (chosen.length > 1) {
  for (const topic of chosen) {
    const { status } = spawnSync(process.execPath, [fileURLToPath(import.meta.url), topic], { stdio: "inherit" });
    if (status !== 0) process.exit(1);
  }
} else {
  const machine = `Node ${process.version}, Linux ${release()}, ${availableParallelism()} cores, load ${loadavg()[0]}`;
  console.log(`\n${chosen[0]} (${machine})`);
  const module = (await import(`./topics/${chosen[0]}.ts`)) as { default(report: Report): Promise<void> };
  await module.default(report);
}
