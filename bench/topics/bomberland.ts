import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execa, type ResultPromise } from "execa";
import { WebSocket } from "ws";
import { createForwardModel } from "../../games/bomberland/forward-model.ts";
import game from "../../games/bomberland/index.ts";
import { type AgentAction, agentOf } from "../../games/bomberland/packets.ts";
import { packagePath } from "../../src/base/package.ts";
import { GameRun, parseOptions } from "../../src/game/game-run.ts";
import { createRandom } from "../../src/game/random.ts";
import { interleave, type Report, timed } from "../measure.ts";

/** Many short rounds, of which the median escapes a busy machine's pauses. */
const ROUNDS: number = 61;

/** Answers each message with a fixed one of the given size, and looks at neither. */
const ECHO_SERVER: string = `
const answer = Buffer.alloc(Number(process.argv[1]), "x");
const server = new (require("ws").WebSocketServer)({ host: "127.0.0.1", port: 0 }, () =>
  console.log("ws://127.0.0.1:" + server.address().port + "/"));
server.on("connection", (socket) => {
  socket.send("hello");
  socket.on("message", () => socket.send(answer, { binary: false }));
});`;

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

async function connect(server: ResultPromise): Promise<WebSocket> {
  const [line] = await once(server.stdout as NodeJS.ReadableStream, "data");
  const socket = new WebSocket(`${/ws:\S+/.exec(String(line))?.[0]}?role=admin`);
  await once(socket, "message");
  return socket;
}

/** Seats two agents who do nothing, and waits for the first tick. */
async function startGame(admin: WebSocket): Promise<void> {
  for (const id of ["agentA", "agentB"]) {
    new WebSocket(admin.url.replace("role=admin", `role=agent&agentId=${id}&name=${id}`)).on("error", () => {});
  }
  while (JSON.parse(String((await once(admin, "message"))[0])).type !== "tick");
}

/** One request at a time. The client does no work of its own, which would flatter the slower server. */
async function roundTripsPerSecond(socket: WebSocket, requests: readonly Buffer[]): Promise<number> {
  const seconds = await timed(
    () =>
      new Promise<void>((resolve) => {
        let sent = 0;
        const send = (): void => socket.send(requests[sent++] as Buffer, { binary: false });
        socket.on("message", (answer: Buffer) => {
          if (answer.length < 1000) return; // A tick, or the server's `info` of every second.
          if (sent < requests.length) send();
          else resolve();
        });
        send();
      }),
  );
  socket.removeAllListeners("message");
  return requests.length / seconds;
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

  const logs = mkdtempSync(join(tmpdir(), "sky-bench-"));
  const command = [packagePath("bin/sky.js"), "host", "bomberland", "--logs", logs];
  const host = (): ResultPromise =>
    execa(process.execPath, command, { env: { PORT: "0", GAME_DURATION_TICKS: "100000" }, reject: false });
  const servers = [
    host(),
    host(),
    execa(process.execPath, ["-e", ECHO_SERVER, String(answerBytes)], { cwd: packagePath("."), reject: false }),
  ];
  try {
    const [sky, playing, echo] = (await Promise.all(servers.map(connect))) as [WebSocket, WebSocket, WebSocket];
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
    const row = { beside: "a bare echo loop", reference: rates.echo, unit: "round trips/s" };
    report.ratio({
      ...row,
      work: "the forward model over WebSocket, tick after tick",
      value: rates.inOrder,
      atLeast: 0.5,
    });
    report.ratio({ ...row, work: "the same on unrelated states", value: rates.jumbled });
    report.ratio({ ...row, work: "tick after tick during a game, on a thread of its own", value: rates.inGame });
    report.note(`Requests have ${mean(messages.map(({ length }) => length))} bytes and answers ${answerBytes}.`);
  } finally {
    for (const server of servers) server.kill();
    await Promise.all(servers);
    rmSync(logs, { recursive: true, force: true });
  }
}
