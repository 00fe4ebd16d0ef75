import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { readPgn } from "../src/library/pgn.ts";
import { pythonBot } from "../src/testing/bots.ts";
import { sky, temporaryFolder } from "../src/testing/index.ts";
import { play } from "../src/testing/match.ts";

const [STOCKFISH, PGN_EXTRACT] = ["/usr/games/stockfish", "/usr/games/pgn-extract"];

async function pgnOf(keys: object, black: string) {
  const files = {
    "bots/white.py": pythonBot('answer({"move": "g2g4", "score": -35, "depth": 12})'),
    "bots/black.py": black,
  };
  const bots = ["white", { name: 'a "b"', path: "black", timeouts: { bank: 1, increment: 0 } }];
  const { folder } = await play({ game: "chess", files, bots, options: { moves: "f3 e5" }, ...keys });
  let text = "";
  for await (const game of readPgn(folder)) text += game;
  return text.replace(/\d+\.\d{3}s/g, "0.000s").replace(/\d{4}\.\d\d\.\d\d/, "DATE");
}

test("a game is written whole, with its scores, depths and times", async () => {
  expect(await pgnOf({}, pythonBot('answer({"move": "d8h4", "mate": 1, "depth": 3})'))).toBe(`[Event "match"]
[Site "?"]
[Date "DATE"]
[Round "1"]
[White "white"]
[Black "a \\"b\\""]
[Result "0-1"]
[TimeControl "10+0.1"]
[PlyCount "4"]
[Termination "normal"]

1. f3 {book} e5 {book} 2. g4 {-0.35/12 0.000s} Qh4# {+M1/3 0.000s, Black mates}
0-1

`);
});

test.each([
  ["illegal move", 'answer("e8e6")', "Black makes an illegal move} 1-0"],
  ["time forfeit", "time.sleep(60)", "Black loses on time} 1-0"],
  ["abandoned", "sys.exit(3)", "Black is disqualified: crashed} 1-0"],
])("the termination may be %s", async (termination, move, ending) => {
  const text = await pgnOf({}, pythonBot(move));
  expect(
    [text.includes(`[Termination "${termination}"]`), text.replaceAll("\n", " ").trim().endsWith(ending)],
    text,
  ).toEqual([true, true]);
});

test.skipIf(!existsSync(STOCKFISH) || !existsSync(PGN_EXTRACT))(
  "pgn-extract accepts a tournament of Stockfish, and a match that is played again has its opening",
  async () => {
    const openings = [
      { chess960: true },
      { fen: "r3k2r/pP4pp/8/8/8/8/Pp4PP/R3K2R b KQkq - 0 20", resign: { score: 300, movecount: 1 } },
    ];
    const bots = [1, 2].map((depth) => ({ path: STOCKFISH, search: { depth }, params: { Hash: 1, Nonsense: 1 } }));
    bots[1].timeouts = { bank: 300 };
    const file = { game: "chess", bots, timeouts: { init: 60, bank: 600 }, seed: 1, tournament: { openings } };
    const cwd = temporaryFolder({ "match.yaml": JSON.stringify(file) });
    const played = await sky(["run", "match.yaml", "--jobs", "1"], { cwd, all: true });
    expect(played.all).toContain('It has no option "Nonsense"');
    const { stdout } = await sky(["matches", "--pgn"], { cwd });
    expect(stdout.match(/(?<=Round ")\d/g)).toEqual(["1", "1", "2", "2"]);
    expect(stdout).toContain('[WhiteTimeControl "600"]\n[BlackTimeControl "300"]');
    expect(stdout).toMatch(/\[Variant "Chess960"\]/);
    expect(stdout).toMatch(/\[Termination "adjudication"\]\n\n20\.\.\. /);
    writeFileSync(join(cwd, "games.pgn"), stdout);
    const checked = await execa(PGN_EXTRACT, ["-s", "--nobadresults", "games.pgn"], { cwd });
    expect([checked.stderr, checked.stdout.match(/\[Event /g)?.length]).toEqual(["", 4]);
    const again = await sky(["rerun", "logs", "4", "--json"], { cwd });
    expect(JSON.parse(again.stdout || again.stderr).same).toBe(true);
    const input = await sky(["replay", "logs", "1", "--input", "stockfish"], { cwd });
    expect(input.stdout).toMatch(
      /^uci\n.*isready\nposition fen .*\ngo wtime 600000 btime (300|299)\d{3} winc 0 binc 0 depth 1$/ms,
    );
  },
);

test("a bot that replaced another of its name has its own time control", async () => {
  const bots = [{ name: "random", timeouts: { bank: 300 } }, "greedy"];
  const timeouts = { init: 60, bank: 600 };
  const file = { game: "chess", options: { maxmoves: 1 }, bots, timeouts, tournament: { games: 2 } };
  const cwd = temporaryFolder({ "match.yaml": JSON.stringify(file) });
  const { folder } = JSON.parse((await sky(["run", "match.yaml", "--json", "--jobs", "1"], { cwd })).stdout);
  await sky(["resume", folder, "--drop", "random", "--add", "random", "--jobs", "1"], { cwd });
  const { stdout } = await sky(["matches", "--pgn"], { cwd });
  expect(stdout.match(/\w*TimeControl "\d+/g)).toEqual(['TimeControl "600', 'TimeControl "600']);
});
