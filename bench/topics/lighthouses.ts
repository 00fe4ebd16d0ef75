// Turns a second of a sandboxed match between two bots that always pass, with the default settings and a replay, beside
// a bare loop that sends the same two programs messages of the same size.
import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Client, credentials } from "@grpc/grpc-js";
import { makeResult, makeState } from "../../games/lighthouses/classic-lines.ts";
import { createTurnEncoder } from "../../games/lighthouses/grpc/messages.ts";
import { SERVICE } from "../../games/lighthouses/grpc/service.ts";
import game from "../../games/lighthouses/index.ts";
import type { View } from "../../games/lighthouses/view.ts";
import { playMoves } from "../../src/game/authoring/play-moves.ts";
import { interleave, type Report, timed } from "../measure.ts";
import { matchFile, playTimed } from "../sky-match.ts";

const PYTHON: string = "/usr/bin/python3";
const MAP: string = "skerries";
/** The first rounds also pay for compiling, and the median leaves them out. */
const ROUNDS: number = 7;
const NEWLINE: number = 0x0a;

const BOTS: Record<"sky" | "classic" | "grpc", string> = {
  sky: `
import json, sys
for line in sys.stdin:
    message = json.loads(line)
    if message["call"] == "init_bot": print("OK", flush=True)
    elif message["call"] == "get_move": print(json.dumps({"turn": message["turn"], "move": {"command": "pass"}}), flush=True)
`,
  classic: `
import json, sys
for line in sys.stdin:
    message = json.loads(line)
    if "map" in message: print(json.dumps({"name": "trivial"}), flush=True)
    elif "view" in message: print(json.dumps({"command": "pass"}), flush=True)
`,
  grpc: `
import grpc, sys
from concurrent.futures import ThreadPoolExecutor
flags = dict(word.split("=") for word in sys.argv[1:])
empty = grpc.unary_unary_rpc_method_handler(lambda request, context: b"")
handler = grpc.method_handlers_generic_handler("GameService", {"InitialState": empty, "Turn": empty})
server = grpc.server(ThreadPoolExecutor(1), [handler])
print(server.add_insecure_port(flags["--la"]), flush=True)
server.start()
if "--gs" in flags: grpc.insecure_channel(flags["--gs"]).unary_unary("/GameService/Join")(b"", wait_for_ready=True)
server.wait_for_termination()
`,
};

type ProtocolName = keyof typeof BOTS;

/** One round trip, after which it calls `done`. */
type Exchange = (done: () => void) => void;

function linesOf(protocol: ProtocolName, view: View): string {
  if (protocol === "classic") return makeResult(undefined) + makeState(view);
  const state = { game_stuff: view, scores: [0, null], game_statuses: ["playing", "playing"] };
  const calls = [
    { call: "update_game_state", bot_id: 0, turn: 1000, state },
    { call: "get_move", bot_id: 0, turn: 1000, timeout: 0.5 },
  ];
  return calls.map((call) => `${JSON.stringify(call)}\n`).join("");
}

async function exchangeWith(
  bot: ChildProcessWithoutNullStreams,
  protocol: ProtocolName,
  view: View,
): Promise<Exchange> {
  if (protocol !== "grpc") {
    const bytes = Buffer.from(linesOf(protocol, view));
    let answered = (): void => {};
    bot.stdout.on("data", (piece: Buffer) => piece.at(-1) === NEWLINE && answered());
    return (done) => {
      answered = done;
      bot.stdin.write(bytes);
    };
  }
  const [port] = await once(bot.stdout, "data");
  const options = { "grpc.enable_channelz": 0, "grpc.enable_retries": 0, "grpc.enable_http_proxy": 0 };
  const client = new Client(`127.0.0.1:${Number(String(port))}`, credentials.createInsecure(), options);
  bot.on("exit", () => client.close());
  const bytes = createTurnEncoder()(view);
  const asItIs = (message: Buffer): Buffer => message;
  return (done) =>
    client.makeUnaryRequest(SERVICE.Turn.path, asItIs, asItIs, bytes, (error) => {
      if (error) throw error;
      done();
    });
}

async function echoRate(protocol: ProtocolName, turns: number): Promise<number> {
  const view = playMoves(game, Array(200).fill(null), { options: { map: MAP }, players: 2 }).views[0] as View;
  // As in the sandbox, no variable of the caller's may change how they buffer their output.
  const bots = [0, 1].map(() => spawn(PYTHON, ["-c", BOTS[protocol], "--la=127.0.0.1:0"], { env: {} }));
  try {
    const exchanges = await Promise.all(bots.map((bot) => exchangeWith(bot, protocol, view)));
    async function loop(count: number): Promise<void> {
      for (let turn = 0; turn < count; turn++) await new Promise<void>(exchanges[turn % 2] as Exchange);
    }
    await loop(20);
    return turns / (await timed(() => loop(turns)));
  } finally {
    for (const bot of bots) bot.kill("SIGKILL");
  }
}

async function matchRate(folder: string, protocol: ProtocolName, turns: number, suspend: boolean): Promise<number> {
  const bot = { path: `./${protocol}`, run: [PYTHON, "main.py"], protocol };
  const keys = { game: "lighthouses", options: { map: MAP, rounds: turns / 2 }, bots: [bot, bot], suspend };
  const { seconds, summary } = await playTimed(matchFile(folder, 0, keys));
  if (summary.bots.some((each) => each.reason || each.no_moves)) throw new Error(JSON.stringify(summary.bots));
  return turns / seconds;
}

export default async function lighthouses(report: Report): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "sky-bench-"));
  try {
    for (const protocol of Object.keys(BOTS) as ProtocolName[]) {
      if (protocol === "grpc" && spawnSync(PYTHON, ["-c", "import grpc"]).status !== 0) {
        report.note("protocol grpc: skipped, since python3-grpcio is not installed");
        continue;
      }
      mkdirSync(join(folder, protocol));
      writeFileSync(join(folder, protocol, "main.py"), BOTS[protocol]);
      const turns = protocol === "grpc" ? 3000 : 6000;
      const { sky, awake, echo } = await interleave(
        {
          sky: () => matchRate(folder, protocol, turns, true),
          awake: () => matchRate(folder, protocol, turns, false),
          echo: () => echoRate(protocol, turns),
        },
        ROUNDS,
      );
      const work = `two trivial bots, protocol ${protocol}`;
      report.ratio({ work, value: sky, beside: "a bare echo loop", reference: echo, unit: "turns/s", atLeast: 0.5 });
      report.note(`  ratio ${(awake / echo).toFixed(2)}× with \`suspend: false\`, as the originals run their bots`);
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
