import { loadGame } from "../../match/games/game-source.ts";
import { loadProtocol } from "../../match/games/protocols.ts";
import type { MatchPlan } from "../../match/plan.ts";
import { keepToCores } from "../../sandbox/launch/launch.ts";
import { allowedCores } from "../cores.ts";

const ALL_CORES: number[] = allowedCores();

let hasBeenKept: boolean = false;

/** On the wall clock and in real time a bot pays for waiting, and one that is never stopped would crowd the others. */
async function canShareCore({ game: source, bots, settings }: MatchPlan): Promise<boolean> {
  if (settings.clock === "wall" || !settings.suspend) return false;
  const game = await loadGame(source);
  const protocols = await Promise.all(bots.map(({ protocol }) => loadProtocol(game, protocol)));
  return protocols.every(({ pace }) => pace === "lockstep");
}

/** Keeps this worker and its next match's bots on `core` where that is fair, or else frees them. Says which it did. */
export async function placeMatch(plan: MatchPlan, core: number | undefined): Promise<boolean> {
  const isKept = core !== undefined && (await canShareCore(plan));
  hasBeenKept ||= isKept;
  if (hasBeenKept) await keepToCores(plan.settings.sandbox, isKept ? [core] : ALL_CORES);
  return isKept;
}
