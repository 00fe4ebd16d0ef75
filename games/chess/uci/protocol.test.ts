import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { play } from "../../../src/testing/match.ts";
import { EngineOptions } from "./engine-options.ts";

/** Copies what it is sent to its log, and answers each `go` with the next of its arguments. */
const ENGINE = `import sys
replies = iter(sys.argv[1:])
print("a banner", flush=True)
for line in sys.stdin:
    sys.stderr.write(line); sys.stderr.flush()
    if line == "uci\\n":
        print("id name Mock\\noption name Hash type spin default 16 min 1 max 64")
        print("option name Clear Hash type button\\noption name Threads type spin default 1 min 1 max 8\\nuciok ", flush=True)
    elif line == "isready\\n":
        print("readyok", flush=True)
    elif line.startswith("go"):
        print(next(replies).replace(";", "\\n"), flush=True)
`;

async function against(engine: object, keys: object = {}) {
  const bots = [{ path: "engine.py", protocol: "uci", ...engine }, "random"];
  const match = await play({ game: "chess", files: { "engine.py": ENGINE }, bots, ...keys });
  return { ...match, sent: [...match.log(0).matchAll(/\[stderr\] (.*)/g)].map(([, line]) => line) };
}

test("the conversation, with options, clocks and scores", async () => {
  const search = [
    "info depth 7 multipv 1 score cp -35 pv e2e4",
    "info depth 7 multipv 2 score cp -90",
    "info depth 8 score cp 5 upperbound",
    "info string score cp 1",
    "info nodes 5",
    "bestmove g1f3 ponder e7e5",
  ];
  const params = { hash: 32, "Clear Hash": true, Threads: 2, Hush: 1 };
  const { sent, summary, frames } = await against(
    { args: [search.join(";"), "info depth 3 score mate 2;bestmove (none)"], params, search: { depth: 9 } },
    { options: { moves: "e4 e5" }, timeouts: { bank: 20, increment: 1 } },
  );
  expect(sent.slice(0, 8)).toEqual([
    "uci",
    "setoption name Threads value 2",
    "setoption name Hash value 32",
    "setoption name Clear Hash",
    "ucinewgame",
    "isready",
    "position startpos moves e2e4 e7e5",
    "go wtime 20000 btime 20000 winc 1000 binc 1000 depth 9",
  ]);
  expect(summary.warnings).toEqual([expect.stringMatching(/^engine: It has no option "Hush".*Hash/)]);
  expect(summary.bots[0]).toMatchObject({ rank: 2, score: 0, invalid_moves: 1 });
  expect((await frames())[1]).toMatchObject({
    moves: [{ move: "g1f3", score: -35, depth: 7 }, null],
    notes: [{ seat: 0, number: 2, text: "Nf3", detail: "-0.35/7", evaluation: -0.35 }],
  });
});

test("an engine that never answers loses on time, and is told to stop", async () => {
  const { summary, sent } = await against({ args: ["info depth 1 score cp 0"], timeouts: { bank: "none", move: 0.2 } });
  expect(summary.bots[0]).toMatchObject({ rank: 2, no_moves: 1, invalid_moves: 0 });
  expect(sent).toContain("go movetime 170");
});

test("a program that is no engine is told what it left unanswered", async () => {
  const bots = [{ path: "mute.sh", protocol: "uci" }];
  const files = { "mute.sh": "while read -r line; do :; done" };
  const { summary } = await play({ game: "chess", files, bots: [...bots, ...bots], timeouts: { init: 0.2 } });
  expect(summary.bots[0].detail).toContain("did not acknowledge `uci` with `uciok`");
});

test("an engine without Chess960 is out, and says why", async () => {
  const { summary } = await against({}, { options: { chess960: true } });
  expect(summary.bots[0].detail).toContain("no option UCI_Chess960");
});

test("a process is sent only the options that have changed, and none that it would refuse", () => {
  const [options, warnings] = [new EngineOptions(), []];
  options.hear("option name Hash type spin default 16 min 1 max 64");
  options.hear("option name Book File type string default my book.bin");
  options.hear("option name OwnBook type check default true");
  const set = (params) => options.set(params, (text) => warnings.push(text));
  expect(set({ Hash: 1, "Book File": "x", OwnBook: "off" })).toContain("OwnBook value false\n");
  expect(set({ Hash: 1, OwnBook: false })).toBe("setoption name Book File value my book.bin\n");
  expect(set({ Hash: 65, OwnBook: false, "Book File": "x\nquit" })).toBe("setoption name Hash value 16\n");
  expect(warnings).toEqual([expect.stringContaining("a number from 1 to 64"), expect.stringContaining("one line")]);
});

describe("Debian's engines play in the sandbox", () => {
  const depth = { search: { depth: 2 } };
  for (const [name, keys, options] of [
    ["stockfish", depth, { chess960: true }],
    ["fairy-stockfish", depth],
    ["ethereal-chess", depth],
    ["glaurung", { ...depth, params: { Threads: 1 } }],
    ["toga2", { search: { nodes: 1000 }, params: { Hash: 4, OwnBook: false } }],
    ["gnuchess", { ...depth, args: ["--uci"], params: { OwnBook: false } }],
  ] as const) {
    test.skipIf(!existsSync(`/usr/games/${name}`))(name, async () => {
      const bots = [{ path: `/usr/games/${name}`, ...keys }, "greedy"];
      const timeouts = { bank: 60 };
      const { summary, log, frames } = await play({
        game: "chess",
        bots,
        options: { ...options, maxmoves: 4 },
        timeouts,
      });
      expect(summary.bots[0], log(0)).toMatchObject({ status: "finished", invalid_moves: 0, no_moves: 0 });
      expect(summary.warnings).toBeUndefined();
      expect((await frames())[1].moves[0]).toMatchObject({ score: expect.any(Number), depth: expect.any(Number) });
    });
  }
});
