// Losses on time at a fast time control, on a machine with eight busy loops for each core.
import { underLoad } from "../busy-loops.ts";
import { type Contest, FASTCHESS, isInstalled, type Played, playWithFastchess, playWithSky } from "../chess-lab.ts";
import type { Report } from "../measure.ts";
import { Lab } from "../tournament-lab.ts";

const CONTEST: Contest = { games: Number(process.env.GAMES ?? 100), limit: { bank: 2, increment: 0.02 } };
const MOST_SECONDS: number = 2 * 3600;

export default async function chessClocks(report: Report): Promise<void> {
  if (!isInstalled(report)) return;
  const tell = (runner: string, { lossesOnTime, games, seconds }: Played): void =>
    report.note(
      `Stockfish at 2+0.02, ${runner}: ${lossesOnTime} losses on time in ${games} games, ${seconds.toFixed(0)} s`,
    );
  await Lab.use((lab) =>
    underLoad(MOST_SECONDS, async () => {
      tell("Sky (target 0)", await playWithSky(lab, CONTEST));
      if (FASTCHESS) tell("fastchess", await playWithFastchess(lab, CONTEST));
    }),
  );
}
