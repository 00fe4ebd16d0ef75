// One ladder match after another on a real `sky serve`, in turn with nobody watching and with a full hall.
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { get, type IncomingMessage } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { MatchEvents, MatchInfo } from "../../src/viewer/api.ts";
import { median, type Report } from "../measure.ts";
import { withArena } from "../served-arena.ts";

const SPECTATORS: number = 500;
const TURNS: number = 300;
const ROUNDS: number = 3;

/** It computes for half of its time, so a bot that was billed for the spectators would soon lose turns. */
const thinker = (hand: string): string => `import json, sys, time
for line in sys.stdin:
    call = json.loads(line)
    if call["call"] == "init_bot":
        print("OK", flush=True)
    elif call["call"] == "get_move":
        until = time.process_time() + 0.005
        while time.process_time() < until:
            pass
        print(json.dumps({"turn": call["turn"], "move": "${hand}"}), flush=True)
`;

const CONFIG: string = `ladder: { interval: 500ms, pace: 20ms }
games:
  - game: rock-paper-scissors
    options: { rounds: ${TURNS} }
    timeouts: { move: 10ms }
    house-bots: [./rock.py, ./paper.py]
`;

interface Sample {
  /** Milliseconds charged for a move. */
  charged: number;
  faults: number;
  winnersScore: number;
  /** Spectators that got every turn and the end, and joined before it. */
  served: number;
}

async function infoWhen(api: string, isReady: (info: MatchInfo) => boolean): Promise<MatchInfo> {
  for (const deadline = Date.now() + 120_000; Date.now() < deadline; await sleep(50)) {
    const response = await fetch(api);
    const info = (await response.json()) as MatchInfo;
    if (response.ok && isReady(info)) return info;
  }
  throw new Error(`${api} did not come.`);
}

async function connect(api: string): Promise<IncomingMessage> {
  return (await once(get(`${api}/events`, { agent: false }), "response"))[0] as IncomingMessage;
}

async function watch(api: string): Promise<boolean> {
  let text = "";
  for await (const chunk of await connect(api)) text += chunk;
  const batches = [...text.matchAll(/^event: rows\ndata: (.*)$/gm)];
  const rows = batches.flatMap(([, data = ""]) => (JSON.parse(data) as MatchEvents["rows"]).rows);
  return rows.length === TURNS + 1 && text.includes('"state":"live"') && text.includes('"state":"over"');
}

async function sample(api: string, isWatched: boolean): Promise<Sample> {
  await infoWhen(api, () => true);
  const stalled = isWatched ? await connect(api) : undefined;
  stalled?.socket.pause();
  const seen = await Promise.all(Array.from({ length: isWatched ? SPECTATORS - 1 : 0 }, () => watch(api)));
  const bots = (await infoWhen(api, ({ result }) => result !== null)).result?.bots ?? [];
  stalled?.destroy();
  return {
    charged: (1000 * bots.reduce((sum, { time }) => sum + time, 0)) / (TURNS * bots.length),
    faults: bots.reduce((sum, bot) => sum + bot.no_moves + bot.invalid_moves, 0),
    winnersScore: Math.max(...bots.map(({ score }) => score)),
    served: seen.filter(Boolean).length,
  };
}

function show(report: Report, watched: Sample[], alone: Sample[]): void {
  const beside = "the same match with nobody watching";
  const compare = (key: keyof Sample): { value: number; reference: number } => ({
    value: median(watched.map((each) => each[key])),
    reference: median(alone.map((each) => each[key])),
  });
  const hall = `with ${SPECTATORS} spectators, one of them not reading`;
  report.ratio({ work: `time charged for a move ${hall}`, beside, ...compare("charged"), unit: "ms", atMost: 1.05 });
  report.ratio({ work: `the winner's score ${hall}`, beside, ...compare("winnersScore"), unit: "points", atLeast: 1 });
  const faults = (samples: Sample[]): number => samples.reduce((sum, each) => sum + each.faults, 0);
  report.note(`Faults in ${2 * TURNS * ROUNDS} moves: ${faults(watched)} watched, ${faults(alone)} unwatched.`);
  const served = Math.min(...watched.map((each) => each.served));
  report.note(`At least ${served} of the ${SPECTATORS - 1} who read saw each match live, with every turn and its end.`);
}

export default async function spectators(report: Report): Promise<void> {
  const cwd = mkdtempSync(join(tmpdir(), "sky-bench-"));
  const files = { "arena.yaml": CONFIG, "rock.py": thinker("rock"), "paper.py": thinker("paper") };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  try {
    await withArena(cwd, async (url) => {
      const [watched, alone]: [Sample[], Sample[]] = [[], []];
      for (let round = 0; round < ROUNDS; round++) {
        alone.push(await sample(`${url}/api/matches/${2 * round + 1}`, false));
        watched.push(await sample(`${url}/api/matches/${2 * round + 2}`, true));
      }
      show(report, watched, alone);
    });
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
