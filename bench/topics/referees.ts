import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { interleave, type Report } from "../measure.ts";
import { matchFile, playTimed } from "../sky-match.ts";
import { Lab, ROCK } from "../tournament-lab.ts";

const TURNS: number = 20_000;

const REFEREE: string = `import json, sys
for line in sys.stdin:
    call = json.loads(line)
    if call["call"] == "start":
        rounds, turn, scores = call["options"]["rounds"], 0, [0, 0]
    else:
        turn, scores = call["turn"], [score + (move == "rock") for score, move in zip(scores, call["moves"])]
    status = "await_turn" if turn < rounds else "complete"
    print(json.dumps({"status": status, "next": [0, 1], "scores": scores, "view": {"turn": turn}}), flush=True)
`;

const MODULE: string = `import { defineGame, z } from "sky-arena/game";
function step(scores, { turn, options }) {
  const state = { private: scores, public: { turn }, players: [] };
  return { status: turn < options.rounds ? "await_turn" : "complete", next: [0, 1], scores, state };
}
export default defineGame({
  name: "module",
  players: { min: 2, max: 2 },
  options: z.object({ rounds: z.int() }),
  move: z.unknown(),
  initialize: () => ({ private: null, public: null, players: [] }),
  start: (_state, context) => step([0, 0], context),
  turn: (state, moves, context) => step(state.private.map((score, seat) => score + (moves[seat] === "rock")), context),
});
`;

export default async function referees(report: Report): Promise<void> {
  await Lab.use(async (lab) => {
    mkdirSync(join(lab.folder, "games"));
    writeFileSync(join(lab.folder, "games/program.py"), REFEREE);
    writeFileSync(join(lab.folder, "games/module.js"), MODULE);
    async function microseconds(game: string): Promise<number> {
      const { seconds, summary } = await playTimed(matchFile(lab.folder, TURNS, { game, bots: lab.bots(2, ROCK) }));
      if (summary.bots.some(({ score }) => score !== TURNS)) throw new Error("A bot of the benchmark failed");
      return (seconds * 1e6) / TURNS;
    }
    const times = await interleave({ value: () => microseconds("program"), reference: () => microseconds("module") });
    const [work, beside] = ["a turn with a trivial Python referee, two C bots", "the same game as a module"];
    report.ratio({ work, beside, ...times, unit: "µs", atMost: 2 });
  });
}
