import { prepareBot } from "../../bot/build/prepare.ts";
import type { BotSpec } from "../../bot/spec.ts";
import type { Game } from "../../game/game.ts";
import type { TrialSetUp } from "../../match/check/trial-game.ts";
import { tryBot } from "../../match/check/try-bot.ts";
import { loadProtocol } from "../../match/games/protocols.ts";
import { parseLogLine } from "../../match/output/bot-log.ts";
import type { VersionStatus } from "../api.ts";

/** Teams wait in line for their verdicts. */
const TRIAL_TURNS: number = 40;
const STDERR_LINES: number = 40;

export interface Verdict {
  status: VersionStatus;
  report: string;
}

const paragraphs = (parts: readonly string[]): string =>
  parts
    .map((part) => part.trimEnd())
    .filter(Boolean)
    .join("\n\n");

/** Its last lines, unless `said` quotes all of them already. */
function stderrOf(log: string, said: string): string {
  const lines = log.split("\n").flatMap((line) => {
    const parsed = parseLogLine(line);
    return parsed?.channel === "stderr" ? parsed.text : [];
  });
  const last = lines.slice(-STDERR_LINES);
  return last.every((line) => said.includes(line.trim())) ? "" : `The end of its standard error:\n${last.join("\n")}`;
}

/** Includes the compiler's output, whether it builds or not. */
export async function buildVersion(spec: BotSpec, game: Game, setUp: TrialSetUp): Promise<Verdict> {
  const prepared = await prepareBot(spec, setUp.settings, await loadProtocol(game, spec.protocol), setUp.hidden);
  if (!("failure" in prepared)) return { status: "ok", report: prepared.buildLog };
  // The rest of the failure is an excerpt from the log, which is shown whole.
  return { status: "compile-error", report: paragraphs([prepared.failure.split("\n")[0] ?? "", prepared.buildLog]) };
}

/** Builds a bot and plays a few turns with it in each seat, all in the sandbox. Any fault keeps it off the ladder. */
export async function tryVersion(spec: BotSpec, game: Game, setUp: TrialSetUp): Promise<Verdict> {
  const built = await buildVersion(spec, game, setUp);
  if (built.status !== "ok") return built;
  const { ok, problems, notes, log } = await tryBot(spec, { ...setUp, maxTurns: TRIAL_TURNS });
  if (ok) return { status: "ok", report: paragraphs([...notes, built.report]) };
  return { status: "runtime-error", report: paragraphs([...problems, stderrOf(log, problems.join("\n")), ...notes]) };
}
