import { join } from "node:path";
import { expect, test } from "vitest";
import { loadMatchFile } from "../match/config/match-file.ts";
import { loadGame } from "../match/games/game-source.ts";
import { temporaryFolder } from "../testing/index.ts";
import { resolveTune } from "./rules.ts";

async function rulesOf(tune: string, list: string | Uint8Array = "", bots = "[{ path: random, params: { own: 7 } }]") {
  const folder = temporaryFolder({ "t.yaml": `game: snake\nbots: ${bots}\ntune: ${tune}\n`, "p.txt": list });
  const file = await loadMatchFile(join(folder, "t.yaml"));
  return resolveTune(file, file.tune, await loadGame(file.game));
}

const listed = async (list: string | Uint8Array) => (await rulesOf("{ params: p.txt }", list)).parameters;
const MARGIN = { name: "Razor Margin", start: 100, min: -5, max: 200, step: 10.5, rate: 0.002, integer: true };

test("fills in what a tuning run leaves out", async () => {
  expect(
    await rulesOf("{ params: { own: { min: 0, max: 40 }, depth: { start: 2, min: 1, max: 4, integer: yes } } }"),
  ).toEqual({
    ...{ pairs: 10_000, lag: 313, seats: 2, keep: "faults" },
    parameters: [
      { name: "own", start: 7, min: 0, max: 40, step: 2, rate: 0.002, integer: false },
      { name: "depth", start: 2, min: 1, max: 4, step: 0.5, rate: 0.002, integer: true },
    ],
  });
  const short = await rulesOf("{ games: 1001, window: 7, params: { own: { min: 0, max: 40 } } }");
  expect(short).toMatchObject({ pairs: 500, lag: 3, parameters: [{ rate: 0.04 }] });
});

test.each([
  "Razor Margin,100,-5,200,10.5,0.002",
  "\r\n Razor Margin, int, 100.0, -5, 200, 10.5, 2e-03 \r\n\r\n",
  "# depth 8\nname,start,min,max,c_end,r_end\nRazor Margin,100,−5,200,10.5,0.002,,\n,,,,,",
  '"Razor Margin";INT;100;-5;200;10,5;0,002',
  "Razor Margin\t100\t-5\t200\t10.5\t.002",
  '"Razor Margin","100","-5","200","10,5","0.002"',
  Buffer.from("\ufeffRazor Margin,100,-5,200,10.5,0.002\r\n", "utf16le"),
])("reads a parameter file as it was saved (%#)", async (list) => {
  expect(await listed(list)).toEqual([MARGIN]);
});

test("only OpenBench's form has floats", async () => {
  expect((await listed("a,1,0,2,1,0\nb,float,1,0,2,1,1")).map(({ integer }) => integer)).toEqual([true, false]);
});

test.each([
  ["", "1 to 1000 parameters, not 0"],
  ["a,1,0,2,1", "t.yaml:3: tune.params: p.txt:1: expected name, start, min"],
  ["a,1,0,2,1,0,002", "write decimals with a point"],
  ["a,double,1,0,2,1,1", 'expected int or float after the name, not "double"'],
  ["\na,1,0,two,1,1", 'p.txt:2: expected a number for max, not "two"'],
  ["a;1;0;1,000;1;1", 'not "1,000"'],
  ["a;1;0;2.000;1;0,1", "could be a thousands separator"],
  ["a,1,0,1e999,1,1", "expected a number for max"],
  ["name,min,max,start,c_end,r_end", "expected a number for start"],
  ["a,3,0,2,1,1", "start must be from 0 to 2"],
  ["a,1,0,2,0,1", "step (c_end) must be above 0"],
  ["a,1,0,2,1,-1", "rate (r_end) cannot be below 0"],
  ["a,0.5,0.1,0.9,0.1,1", "it takes whole numbers"],
  ["a,1,0,2,1,1\na,1,0,2,1,1", "p.txt:2: a: this name is given twice"],
])("refuses the parameter file %j", async (list, message) => {
  await expect(listed(list)).rejects.toThrow(message);
});

test.each([
  ["{ params: { x: { min: 0, max: 1 } } }", "tune.params.x: it needs a start"],
  ["{ params: { x: { start: 1, min: 2, max: 1 } } }", "min must be below max"],
  ["{ params: { x: { start: 1, min: 0 } } }", "tune.params.x.max: this is missing"],
  ["{ params: { x: { start: 1, min: 0, max: 2, setp: 1 } } }", 'Did you mean "step"?'],
  ["{ games: 10 }", "tune.params: this is missing"],
  ["{ params: nowhere.txt }", "nowhere.txt does not exist"],
  ["{ seats: 1, params: p.txt }", "a match cannot have 1 seats"],
  ["{ params: p.txt }\ntournament:", "not both"],
])("refuses the section %j", async (tune, message) => {
  await expect(rulesOf(tune)).rejects.toThrow(message);
});

test("a tuning run takes one bot", async () => {
  await expect(rulesOf("{ params: p.txt }", "", "[random, greedy]")).rejects.toThrow("List one bot, not 2");
});
