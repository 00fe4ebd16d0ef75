import { plural, printable } from "../../base/text.ts";
import { type CheckOptions, checkBotIn } from "../../library/matches.ts";
import { findGame } from "../../match/games/game-source.ts";
import { interruption } from "../interruption.ts";
import { printJson, writeLines } from "../output.ts";
import { warnOfEndlessLoops } from "./game-frames.ts";

export interface CheckFlags extends CheckOptions {
  json?: boolean;
}

export async function check(wanted: string, flags: CheckFlags): Promise<void> {
  const source = await findGame(flags.game, process.cwd());
  await warnOfEndlessLoops(source);
  const trial = await checkBotIn(source, wanted, { ...flags, signal: interruption() });
  if (flags.json) return printJson(trial);
  const headline = trial.ok
    ? `${trial.bot} works: it played ${plural(trial.turns, "turn")} of ${trial.game} without a fault.`
    : `${trial.bot} has ${plural(trial.problems.length, "problem")} in ${trial.game}.`;
  const findings = [...trial.problems, ...trial.notes.map((note) => `Note: ${note}`)];
  await writeLines([headline, ...findings.flatMap((text) => ["", text])].map(printable));
}
