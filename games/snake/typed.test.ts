import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { gameModule } from "../../src/interface/languages/typescript-types.ts";
import { parseInterface } from "../../src/interface/parse.ts";
import { play } from "../../src/testing/match.ts";
import { typed } from "./typed.ts";

const read = (name: string) => readFileSync(new URL(name, import.meta.url), "utf8");

test("snake.game.ts is what sky generate makes of snake.game", () => {
  const text = read("snake.game");
  expect(read("snake.game.ts")).toBe(gameModule(parseInterface(text), text));
});

/** Agents in the original site's manner. Each reports what it is told, and goes round a square. */
const PYTHON = `from game_types import Pos, Move
from typing import List
turn = 0
def init(snake_id: int, num_rows: int, num_cols: int, num_snakes: int):
    print("init", snake_id, num_rows, num_cols, num_snakes)
def get_move(grid: List[List[int]], head: Pos) -> Move:
    global turn
    print("at", head.row, head.col, grid[head.row][head.col], sum(row.count(-1) for row in grid))
    turn += 1
    return [Move.Down, Move.Right, Move.Up, Move.Left][(turn - 1) // 2 % 4]
`;
const CPP = `#include "game_types.h"
#include <bits/stdc++.h>
using namespace std;
int turn;
void init(GridCell& snake_id, uint32_t num_rows, uint32_t num_cols, uint32_t num_snakes) {
    cout << "init " << snake_id << " " << num_rows << " " << num_cols << " " << num_snakes << endl;
}
Move get_move(std::vector<std::vector<GridCell>>& grid, Pos& head) {
    int food = 0;
    for (auto& row : grid) food += count(row.begin(), row.end(), -1);
    printf("at %d %d %d %d\\n", head.row, head.col, grid[head.row][head.col], food);
    Move moves[] = {Move::Up, Move::Left, Move::Down, Move::Right};
    return moves[turn++ / 2 % 4];
}
`;

const asTyped = (name: string) => ({ name, path: `./${name}`, protocol: "typed" });

test("agents of the original site play unchanged, beside a bot of the sky protocol", async () => {
  const { summary, log } = await play({
    game: "snake",
    options: { size: [20, 30], food: 2, max_turns: 8 },
    bots: [asTyped("old.py"), asTyped("old.cpp"), "greedy"],
    files: { "old.py": PYTHON, "old.cpp": CPP },
  });
  const printed = (seat: number) => [...log(seat).matchAll(/\[stderr\] (.*)/g)].map(([, line]) => line);
  const path = (id: number, cells: string) => cells.split(", ").map((cell) => `at ${cell} ${id} 2`);
  expect(printed(0)).toEqual(["init 1 20 30 3", ...path(1, "4 1, 5 1, 6 1, 6 2, 6 3, 5 3, 4 3, 4 2")]);
  expect(printed(1)).toEqual(["init 2 20 30 3", ...path(2, "15 28, 14 28, 13 28, 13 27, 13 26, 14 26, 15 26, 15 27")]);
  expect(summary.bots).toMatchObject(Array(3).fill({ status: "finished", penalty: 0 }));
});

test("the skeletons play as they stand", async () => {
  const files = Object.fromEntries(Object.entries(typed.skeletons()).map(([type, text]) => [`new${type}`, text]));
  expect(Object.keys(files)).toEqual(["new.py", "new.cpp", "new.ts"]);
  const { summary } = await play({ game: "snake", bots: Object.keys(files).map(asTyped), files });
  expect(summary.bots).toMatchObject(Array(3).fill({ status: "finished", penalty: 0 }));
  expect(summary.turns).toBeGreaterThan(10);
});

test("the typed examples stay alive and eat", async () => {
  const bots = ["typed-python", "typed-cpp", "typed-typescript"];
  const { summary, log } = await play({ game: "snake", bots, options: { food: 40, max_turns: 40 } });
  expect(log(0)).not.toContain("[info-from-game] Snake");
  for (const bot of summary.bots) expect(bot.score).toBeGreaterThan(0);
});

test("a C++ agent with another signature fails to build, and is told which function", async () => {
  const files = { "bad.cpp": typed.skeletons()[".cpp"].replace("Pos& head", "Pos head") };
  const { summary, log } = await play({ game: "snake", bots: [asTyped("bad.cpp"), "random"], files });
  expect(summary.bots[0].reason).toBe("build-failed");
  expect(log(0)).toContain("undefined reference to `get_move(");
});
