import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { execa, type ResultPromise } from "execa";
import { WebSocket } from "ws";
import { createForwardModel } from "../../games/bomberland/forward-model.ts";
import game from "../../games/bomberland/index.ts";
import { type AgentAction, agentOf } from "../../games/bomberland/packets.ts";
import { websocketProtocol } from "../../games/bomberland/server/protocol.ts";
import { packagePath } from "../../src/base/package.ts";
import { GameRun, parseOptions } from "../../src/game/game-run.ts";
import { createRandom } from "../../src/game/random.ts";
import { createEchoServer } from "../bomberland/echo-server.ts";
import { connect, ROUNDS, roundTripsPerSecond } from "../bomberland/round-trips.ts";
import { interleave, type Report } from "../measure.ts";
import { matchFile, playTimed } from "../sky-match.ts";

const ECHO_PORT: number = 7000;

const ROW: { beside: string; unit: string; atLeast: number } = {
  beside: "a bare echo loop",
  unit: "round trips/s",
  atLeast: 0.5,
};

/** Every state of some games of random moves, each with the actions that followed it. */
function collectRequests(): { state: unknown; actions: AgentAction[] }[] {
  const options = parseOptions(game, {});
  const random = createRandom(1);
  const requests: ReturnType<typeof collectRequests> = [];
  for (let seed = 0; requests.length < 500; seed++) {
    for (const run = new GameRun(game, options, 2, seed); !run.complete; ) {
      const context = { options, players: 2, turn: run.turn, random };
      const moves = [0, 1].map((seat) => game.randomMove?.(run.view(seat), seat, context) ?? []);
      const actions = moves.flatMap((move, seat) => move.map((action) => ({ agent_id: agentOf(seat), action })));
      const { events: _events, ...state } = run.view(0);
      requests.push({ state, actions });
      run.play(moves);
    }
  }
  return requests;
}

async function connectAsAdmin(server: ResultPromise): Promise<WebSocket> {
  const [line] = await once(server.stdout as NodeJS.ReadableStream, "data");
  return connect(`${/ws:\S+/.exec(String(line))?.[0]}?role=admin`);
}

/** Seats two agents who do nothing, and waits for the first tick. */
async function startGame(admin: WebSocket): Promise<void> {
  for (const id of ["agentA", "agentB"]) {
    new WebSocket(admin.url.replace("role=admin", `role=agent&agentId=${id}&name=${id}`)).on("error", () => {});
  }
  while (JSON.parse(String((await once(admin, "message"))[0])).type !== "tick");
}

async function timeHosted(report: Report, folder: string, messages: Buffer[], answerBytes: number): Promise<void> {
  const command = [packagePath("bin/sky.js"), "host", "bomberland", "--logs", folder];
  const host = (): ResultPromise =>
    execa(process.execPath, command, { env: { PORT: "0", GAME_DURATION_TICKS: "100000" }, reject: false });
  const servers = [
    host(),
    host(),
    execa(process.execPath, [join(folder, "agent", "echo.cjs"), String(answerBytes)], { reject: false }),
  ];
  try {
    const [sky, playing, echo] = (await Promise.all(servers.map(connectAsAdmin))) as [WebSocket, WebSocket, WebSocket];
    await startGame(playing);
    // The server remembers the blocks of the last request, which helps only where states follow one another.
    const jumbled = createRandom(2).shuffle(messages);
    const rates = await interleave(
      {
        inOrder: () => roundTripsPerSecond(sky, messages),
        echo: () => roundTripsPerSecond(echo, messages),
        inGame: () => roundTripsPerSecond(playing, messages),
        jumbled: () => roundTripsPerSecond(sky, jumbled),
      },
      ROUNDS,
    );
    const row = { ...ROW, reference: rates.echo };
    report.ratio({ ...row, work: "a hosted forward model, tick after tick", value: rates.inOrder });
    report.ratio({ ...row, work: "the same on unrelated states", value: rates.jumbled });
    report.ratio({ ...row, work: "tick after tick, for the admin of a running game", value: rates.inGame });
  } finally {
    for (const server of servers) server.kill();
    await Promise.all(servers);
  }
}

/** Gives bots a third port out of their sandbox, with an echo server behind it. */
function offerEchoPort(answerBytes: number): void {
  const echo = createEchoServer(answerBytes);
  const { network, serve } = websocketProtocol;
  websocketProtocol.network = { serve: { ...network.serve, echo: ECHO_PORT } };
  websocketProtocol.serve = (match) => {
    const server = serve(match);
    const accept = server.accept.bind(server);
    server.accept = (socket, seat, port) =>
      port === "echo" ? void echo.emit("connection", socket) : accept(socket, seat, port);
    return server;
  };
}

async function timeInMatch(report: Report, folder: string, messages: Buffer[], answerBytes: number): Promise<void> {
  writeFileSync(join(folder, "agent", "requests.jsonl"), messages.join("\n"));
  offerEchoPort(answerBytes);
  const run = ["node", "agent.cjs", String(answerBytes), String(ECHO_PORT)];
  const agent = { path: "./agent", run, protocol: "websocket" };
  // Only the agent's exit ends this game.
  const options = { game_duration_ticks: 1e6, initial_ammunition: 0, game_start_delay_ms: 0 };
  const keys = { game: "bomberland", options, bots: [agent, "random"], limits: { processes: 2 } };
  const played = await playTimed(matchFile(folder, 0, keys));
  const log = readFileSync(join(played.folder, played.summary.bots[0]?.log ?? ""), "utf8");
  const printed = /RATES (.*)/.exec(log)?.[1];
  if (!printed) throw new Error(`The agent measured nothing:\n${log}`);
  const rates: { sky: number; relayed: number; direct: number } = JSON.parse(printed);
  const row = { ...ROW, work: "tick after tick, for a bot in a match", value: rates.sky };
  report.ratio({ ...row, beside: "an echo loop through the sandbox's relay too", reference: rates.relayed });
  report.ratio({ ...row, beside: "an echo loop inside the sandbox, with no relay", reference: rates.direct });
}

export default async function bomberland(report: Report): Promise<void> {
  const requests = collectRequests();
  const model = createForwardModel();
  const messages = requests.map((request, sequence_id) =>
    Buffer.from(JSON.stringify({ type: "evaluate_next_state", sequence_id, ...request })),
  );
  const mean = (sizes: number[]): number => Math.round(sizes.reduce((sum, size) => sum + size) / sizes.length);
  const answerBytes = mean(
    requests.map(({ state, actions }, sequence_id) => {
      const payload = { sequence_id, ...model(state, actions) };
      return JSON.stringify({ type: "next_game_state", payload }).length;
    }),
  );
  report.note(`Requests have ${mean(messages.map(({ length }) => length))} bytes and answers ${answerBytes}.`);

  const folder = mkdtempSync(join(tmpdir(), "sky-bench-"));
  try {
    // A sandboxed bot sees its own folder alone, so `ws` goes into the bundle.
    await build({
      entryPoints: ["agent", "echo"].map((name) => packagePath(`bench/bomberland/${name}.ts`)),
      outdir: join(folder, "agent"),
      outExtension: { ".js": ".cjs" },
      bundle: true,
      platform: "node",
    });
    await timeHosted(report, folder, messages, answerBytes);
    await timeInMatch(report, folder, messages, answerBytes);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
