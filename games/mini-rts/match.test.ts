import { expect, test } from "vitest";
import { PASSER } from "../../src/host/testing/passer.ts";
import { openReplay } from "../../src/match/replay/replay-reader.ts";
import { verifyReplay } from "../../src/match/replay/verify-replay.ts";
import { sky, temporaryFolder } from "../../src/testing/index.ts";
import { play } from "../../src/testing/match.ts";
import miniRts from "./index.ts";

const game = "mini-rts";
// The miner's real-time rivals never fight back, so it wins however the machine times them.
const SMALL = { boardX: 12, boardY: 9, resourceHp: 20, unitHp: 30, unitsToWin: 6, millis: 5, ticks: 100_000 };
const tcp = (name: string, path = `./${name}.py`) => ({ name, path, protocol: "tcp" });

/** A client that joins as "same", prints what it hears, and runs `onLine` for each line. */
const client = (onLine: string) => `
import socket, sys
server = socket.create_connection((sys.argv[1], int(sys.argv[2])))
server.sendall(b"nsame\\nj\\n")
for line in server.makefile():
    if line != "t\\n": print(line, end="", flush=True)
    ${onLine}
`;

async function expectVerified(folder: string) {
  expect(await verifyReplay(await openReplay(folder), miniRts)).toMatchObject({ complete: true, difference: null });
}

test("in lockstep the miner beats the random bot, the same way every time", async () => {
  const match = () => play({ game, bots: ["random", "miner"], options: { boardX: 30, boardY: 20, unitsToWin: 12 } });
  const { summary, folder } = await match();
  expect(summary.bots.map(({ rank, no_moves, invalid_moves }) => [rank, no_moves + invalid_moves])).toEqual([
    [2, 0],
    [1, 0],
  ]);
  expect(summary.bots[1].score).toBe(12);
  expect((await match()).summary.fingerprint).toBe(summary.fingerprint);
  await expectVerified(folder);
});

test("with nothing to mine, the miner hunts its rival down", async () => {
  const options = { boardX: 8, boardY: 8, startResources: 0, resourceChance: 0 };
  const { summary } = await play({ game, bots: ["miner", "random"], options });
  expect(summary.bots.map(({ score }) => score)).toEqual([1, 0]);
});

test("over TCP the miner wins against a lockstep bot and a client that only listens", async () => {
  const { summary, folder, log } = await play({
    game,
    options: SMALL,
    files: { "ear.py": client("pass"), "pass.py": PASSER },
    bots: [tcp("miner", "miner"), tcp("ear"), "./pass.py"],
  });
  expect(summary.real_time).toBe(true);
  expect(summary.bots).toMatchObject([
    { game_status: "won", status: "finished" },
    { game_status: "lost", status: "finished" },
    { game_status: "lost", status: "finished" },
  ]);
  expect(log(1)).toMatch(/p3;miner 1,0 .*;same 1,1 .*;pass 1,2 /);
  expect(log(1)).toMatch(/\b(Lminer|lsame)$/m);
  await expectVerified(folder);
});

test("a crash is a crash, quitting and hanging up are leaves, and the others hear of each", async () => {
  const onTick = (code: string) => client(`if line == "t\\n": ${code}`);
  const files = {
    "stay.py": client(`if line[0] == "r": server.sendall(b"a1 1\\n")`),
    "crash.py": onTick("sys.exit(3)"),
    "quit.py": onTick(`server.sendall(b"q")`),
    "hang.py": onTick("server.shutdown(socket.SHUT_RDWR); import time; time.sleep(100)"),
  };
  const bots = ["stay", "crash", "quit", "hang"].map((name) => tcp(name));
  const { summary, folder, log } = await play({ game, options: SMALL, files, bots });
  expect(summary.bots).toMatchObject([
    { rank: 1, status: "finished" },
    { rank: 4, status: "disqualified", reason: "crashed" },
    { score: 0, status: "finished" },
    { score: 0, status: "finished" },
  ]);
  expect(
    log(0)
      .match(/\b(l(crash|quit|hang)|Wsame)$/gm)
      .sort(),
  ).toEqual(["Wsame", "lcrash", "lhang", "lquit"]);
  expect(log(0)).toContain('"a1 1" was ignored: you have no unit 1');
  await expectVerified(folder);
});

test("the miner wins a sandboxed tournament over TCP", async () => {
  const file = { game, options: SMALL, timeouts: { init: 60 }, tournament: { games: 2 } };
  const cwd = temporaryFolder({
    "match.yaml": JSON.stringify({ ...file, bots: [tcp("miner", "miner"), tcp("ear")] }),
    "ear.py": client("pass"),
  });
  const { stdout, stderr } = await sky(["run", "match.yaml", "--json"], { cwd });
  expect(JSON.parse(stdout || "{}").standings, stderr).toMatchObject([
    { name: "miner", wins: 2, disqualified: 0 },
    { name: "ear", losses: 2, disqualified: 0 },
  ]);
});

// Without the prompt acknowledgement none of these exchanges can take under 40 ms, so load cannot fail this.
test.each([true, false])("a message in two writes does not wait for a delayed ACK (sandbox: %s)", async (sandbox) => {
  const pieces = `
import socket, sys, time
server = socket.create_connection((sys.argv[1], int(sys.argv[2])))
lines = server.makefile()
lines.readline()
def exchange():
    began = time.monotonic()
    server.send(b"nan")
    server.send(b"n\\n")
    lines.readline()
    return time.monotonic() - began
print("waited:", min([exchange() for _ in range(60)][30:]) > 0.035, flush=True)`;
  const files = { "pieces.py": pieces };
  const { log } = await play({ game, files, sandbox, timeouts: { init: 60 }, bots: [tcp("pieces")] });
  expect(log(0)).toContain("waited: False");
});
