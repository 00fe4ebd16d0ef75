// Unmodified clients in sandboxed matches.
import { expect, test } from "vitest";
import { openReplay } from "../../../src/match/replay/replay-reader.ts";
import { verifyReplay } from "../../../src/match/replay/verify-replay.ts";
import { play } from "../../../src/testing/match.ts";
import zappy from "../index.ts";

/** A client that knows the flags of the original alone. */
const client = (body: string) => `
import os, socket, sys
flags = dict(zip(sys.argv[1::2], sys.argv[2::2]))
class Link:
    def __init__(self):
        self.socket = socket.create_connection((flags["-h"], int(flags["-p"])))
        self.file = self.socket.makefile("r")
        self.read()
    def read(self):
        return self.file.readline().strip()
    def ask(self, line):
        self.socket.sendall(line.encode() + b"\\n")
        return self.read()
    def join(self):
        if self.ask(flags["-n"]) == "ko":
            sys.exit(84)
        self.read()
        return self
    def idle(self):
        while self.read() not in ("dead", ""):
            pass
${body}
`;

const tcp = (name: string, more = {}) => ({ name, path: `./${name}.py`, protocol: "tcp", ...more });
const joins = (frames, team: number) =>
  frames.flatMap(({ events = [] }) => events).filter(({ order }) => order?.[0] === "join" && order[1] === team).length;

test("a client can join no team but its own, and be neither GUI nor admin", async () => {
  const nosy = client(`
link = Link()
print([link.ask(line) for line in ("GRAPHIC", "blue", "/login x", "/quit", "mct")], flags["-n"], flush=True)
link.join().idle()`);
  const { summary, log } = await play({
    game: "zappy",
    files: { "nosy.py": nosy },
    bots: [tcp("nosy", { args: ["-n", "{team}", "-h", "{host}", "-p", "{port}"] }), "random"],
    options: { clients: 1, teams: ["red", "blue"], frequency: 1000, max_units: 300 },
  });
  expect(log(0)).toContain("['ko', 'ko', 'ko', 'ko', 'ko'] red");
  expect(log(0)).toContain('it sent "GRAPHIC", and this seat\'s team is red');
  expect(summary.bots.map(({ status }) => status)).toEqual(["finished", "finished"]);
});

test("with a number for max_programs, Sky starts a client for each slot and each egg", async () => {
  const parent = client(`
link = Link()
slots = link.ask(flags["-n"])
if slots == "2":
    link.read()
    link.ask("Fork")`);
  const { summary, frames, folder } = await play({
    game: "zappy",
    files: { "parent.py": parent },
    bots: [tcp("parent")],
    options: { clients: 3, max_programs: 16, frequency: 200, no_food: true, max_units: 1e7 },
  });
  expect(summary.bots[0]).toMatchObject({ status: "finished", reason: null });
  expect(joins(await frames(), 0)).toBeGreaterThanOrEqual(4);
  expect((await frames()).at(-1).view).toMatchObject({ players: [], eggs: [] });
  expect(await verifyReplay(await openReplay(folder), zappy)).toMatchObject({ complete: true, difference: null });
});

test("any exit after starving is no crash", async () => {
  const { summary, log } = await play({
    game: "zappy",
    files: { "idle.py": client("Link().join().idle()\nsys.exit(3)") },
    bots: [tcp("idle")],
    options: { clients: 2, max_programs: 1, frequency: 10_000, max_units: 1e7 },
  });
  expect(summary.bots[0]).toMatchObject({ status: "finished", reason: null });
  expect(log(0)).toContain("Player 1 is dead: it starved");
});

test("a client may open connections and start children of its own, up to max_players", async () => {
  const family = client(`
first, second = Link().join(), Link().join()
if os.fork() == 0:
    third = Link().join()
    print("promised", third.ask("Connect_nbr"), flush=True)
    print("a fourth gets", Link().ask(flags["-n"]), flush=True)
    os._exit(0)
os.wait()
first.ask("Left")
for _ in range(2):
    Link().join().ask("Left")`);
  const { summary, log } = await play({
    game: "zappy",
    files: { "family.py": family },
    bots: [tcp("family")],
    options: { clients: 5, max_programs: 1, max_players: 3, frequency: 1000, no_food: true, max_units: 1e7 },
  });
  expect(log(0)).toMatch(/promised 0\n[\s\S]*a fourth gets ko/);
  expect(log(0)).toContain("the team already has 3 players, the limit set by `options.max_players`");
  expect(log(0)).toContain("Player 2 is dead: its client disconnected.");
  expect(summary.bots[0]).toMatchObject({ status: "finished", reason: null, score: 3 });
});

test("by default one program may be a team of forty processes", async () => {
  const clan = client(`
import time
first, children = Link().join(), []
for _ in range(39):
    joined, tell = os.pipe()
    child = os.fork()
    if child == 0:
        link = Link().join()
        os.write(tell, b"!")
        time.sleep(100)
    children.append(child)
    os.read(joined, 1)
print("players:", 40 - int(first.ask("Connect_nbr")), flush=True)
for child in children: os.kill(child, 9)`);
  const { log, frames } = await play({
    game: "zappy",
    files: { "clan.py": clan },
    bots: [tcp("clan")],
    options: { clients: 40, max_programs: 1, no_food: true, max_units: 1e7 },
  });
  expect(joins(await frames(), 0)).toBeGreaterThanOrEqual(40);
  expect(log(0)).toContain("players: 40");
});

test("the limits that a client meets are named in its log", async () => {
  const greedy = client(`
link = Link().join()
link.ask("x" * 5000)
link.socket.sendall(b"Fork\\n" + b"Connect_nbr\\n" * 20)
link.read()
try:
    os.fork()
except OSError:
    link.socket.sendall(b"Fork\\n" * 6)
    for _ in range(15): link.read()`);
  const { log } = await play({
    game: "zappy",
    files: { "greedy.py": greedy },
    bots: [tcp("greedy")],
    limits: { processes: 1 },
    options: { clients: 1, max_programs: 1, frequency: 500, no_food: true, max_units: 2000 },
  });
  for (const limit of ["4097 bytes", "queue at most 10", "`options.max_programs` is 1", "`limits.processes`"]) {
    expect(log(0)).toContain(limit);
  }
});

test("a crash while alive disqualifies the team, and so does never joining", async () => {
  const { summary } = await play({
    game: "zappy",
    files: { "frail.py": client('Link().join().ask("Look")\nraise ValueError'), "shy.py": client("Link()") },
    bots: [tcp("frail"), tcp("shy")],
    options: { clients: 2, max_programs: 1, no_food: true },
  });
  expect(summary.bots.map(({ reason }) => reason)).toEqual(["crashed", "crashed"]);
});

test("a crash beside another program of the team costs only its player", async () => {
  const uneven = client(`
link = Link()
slots = link.ask(flags["-n"])
link.read()
if slots == "0":
    raise ValueError
while link.ask("Connect_nbr") != "0":
    link.ask("Left")
for _ in range(40):
    link.ask("Left")`);
  const { summary, log } = await play({
    game: "zappy",
    files: { "uneven.py": uneven },
    bots: [tcp("uneven")],
    options: { clients: 2, no_food: true, max_units: 1e7 },
  });
  expect(summary.bots[0]).toMatchObject({ status: "finished", reason: null, score: 2 });
  expect(log(0)).toContain("A program ended: It exited with code 1.");
});

test("a last program that hangs up and then fails has crashed, and one that exits or lingers has only lost", async () => {
  const leaver = (ending: string) =>
    client(`
import time
link = Link().join()
link.ask("Look")
link.socket.shutdown(socket.SHUT_RDWR)
time.sleep(0.05)
${ending}`);
  const { summary, folder } = await play({
    game: "zappy",
    files: { "a.py": leaver('raise ValueError("last words")'), "b.py": leaver(""), "c.py": leaver("time.sleep(200)") },
    bots: [tcp("a"), tcp("b"), tcp("c")],
    options: { clients: 1, frequency: 1000, no_food: true, max_units: 1e7 },
  });
  expect(summary.bots).toMatchObject([
    { status: "disqualified", reason: "crashed", rank: 3, detail: expect.stringContaining("ValueError: last words") },
    { status: "finished", rank: 1 },
    { status: "finished", rank: 1 },
  ]);
  expect(await verifyReplay(await openReplay(folder), zappy)).toMatchObject({ complete: true, difference: null });
});
