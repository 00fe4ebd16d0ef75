// Stockfish at depth 1, where the runner's own work is a large part of a game.
import { type Contest, FASTCHESS, isInstalled, type Played, playWithFastchess, playWithSky } from "../chess-lab.ts";
import { median, type Report } from "../measure.ts";
import { Lab } from "../tournament-lab.ts";

const CONTEST: Contest = { games: 200, limit: { depth: 1 } };
const ROUNDS: number = 5;

const rate = (runs: readonly Played[], what: "games" | "plies"): number =>
  median(runs.map((played) => played[what] / played.seconds));

export default async function chess(report: Report): Promise<void> {
  if (!isInstalled(report)) return;
  await Lab.use(async (lab) => {
    await playWithSky(lab, { ...CONTEST, games: 2 });
    const [sky, peer]: [Played[], Played[]] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      sky.push(await playWithSky(lab, CONTEST));
      if (FASTCHESS) peer.push(await playWithFastchess(lab, CONTEST));
    }
    const work = `${CONTEST.games} games of Stockfish at depth 1, two jobs, whole process`;
    if (!FASTCHESS) return report.note(`${work}: ${rate(sky, "games").toFixed(1)} games/s`);
    const row = (what: "games" | "plies"): { value: number; beside: string; reference: number; unit: string } => {
      return {
        value: rate(sky, what),
        beside: "fastchess, unsandboxed",
        reference: rate(peer, what),
        unit: `${what}/s`,
      };
    };
    report.ratio({ work, ...row("games"), atLeast: 1 });
    // Each runner shuffles the book in its own way, so their games differ in length.
    report.ratio({ work: "the same by plies", ...row("plies") });
  });
}
