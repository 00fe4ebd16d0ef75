import { expect, test } from "vitest";
import { BUILT_IN_GAMES, loadBuiltInGame } from "../src/match/games/built-in-games.ts";
import { listOptions } from "../src/match/games/option-list.ts";
import { readRules } from "../src/match/games/rules-page.ts";
import { gameModule } from "../src/testing/bots.ts";
import { sky, temporaryFolder } from "../src/testing/index.ts";

test.each(BUILT_IN_GAMES)("every option of %s is described, and its page names it", async (name) => {
  const source = { kind: "built-in", name } as const;
  const options = listOptions(source, await loadBuiltInGame(name)).filter((option) => !option.name.includes("."));
  expect(options.filter(({ description }) => description === "")).toEqual([]);
  expect(options.filter((option) => !readRules(source).includes(`\`${option.name}`))).toEqual([]);
});

test("a built-in game's page has its rules, and each option once", async () => {
  const { stdout } = await sky(["games", "Rock_Paper_Scissors"]);
  expect(stdout).toMatch(/^rock-paper-scissors\n=+\n.*Players: 2\n.*Rock beats scissors/s);
  expect(stdout.match(/^[ `]*rounds[:`].*/gm)).toEqual(["  rounds: integer (at least 1); default 100"]);
  const { options } = JSON.parse((await sky(["games", "bomberland", "--json"])).stdout);
  expect(options.find(({ name }) => name === "bomb_duration_ticks")).toMatchObject({
    default: 40,
    description: expect.stringContaining("v4 the default is 30"),
  });
});

test("a module's options come from its schema, and its text cannot drive the terminal", async () => {
  const options = `options: z.object({
    map: z.string().describe("A \\x1b[2J file"),
    pace: z.enum(["slow", "fast"]).default("slow"),
    fog: z.object({ range: z.number().positive().default(2.5) }).optional(),
  })`;
  const cwd = temporaryFolder({ "games/sums.ts": gameModule(options), "games/sums.md": "Add \x1b]0;x\x07 up." });
  const { stdout } = await sky(["games", "sums"], { cwd });
  expect(stdout).toContain("Add \\x1b]0;x\\x07 up.");
  expect(stdout).toContain(`
  map: string; required
      A \\x1b[2J file
  pace: slow or fast; default "slow"
  fog: object
  fog.range: number (above 0); default 2.5
`);
});

test("a referee's options come from its game.yaml, with their comments", async () => {
  const cwd = temporaryFolder({
    "games/nim/rules.py": "",
    "games/nim/Readme.md": "# Nim\r\n\r\nTake the *last* stick.\r\n",
    "games/nim/game.yaml":
      "run: python3 rules.py\noptions:\n  # Who begins\n  first: any\n  sticks: 15 # At the start\n",
  });
  const { stdout } = await sky(["games", "nim"], { cwd });
  expect(stdout).toContain("Players: 1 or more\nProtocols: sky\n\nTake the last stick.");
  expect((await sky(["games", "nim", "--options"], { cwd })).stdout).toBe(
    '  first: string; default "any"\n      Who begins\n  sticks: number; default 15\n      At the start',
  );
});

test("a wrong name suggests the right one", async () => {
  const { stderr, exitCode } = await sky(["games", "lighthose"]);
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining('Did you mean "lighthouses"?')]);
});
