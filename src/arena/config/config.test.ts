import { join } from "node:path";
import { expect, test } from "vitest";
import { BUILT_IN_GAMES } from "../../match/games/built-in-games.ts";
import { newGame } from "../../starters/new-game.ts";
import { temporaryFolder } from "../../testing/index.ts";
import { loadConfig } from "./config.ts";

const load = (text: string | Buffer, games?: string[]) =>
  loadConfig(join(temporaryFolder({ "arena.yaml": text }), "arena.yaml"), games);

test("with no file every built-in game is held, with its rules and its example bots", async () => {
  const { games } = await loadConfig(undefined);
  expect([...games.keys()]).toEqual(BUILT_IN_GAMES);
  for (const { rules, houseBots, settings } of games.values()) {
    expect(rules).toMatch(/^# /);
    expect(houseBots.map(({ name }) => name)).toContain("random");
    expect([settings.sandbox, settings.reuse]).toEqual([true, undefined]);
  }
  expect([...(await loadConfig(undefined, ["Snake"])).games.keys()]).toEqual(["snake"]);
});

test("a file sets games and limits, however it was saved", async () => {
  const text = `Rating: Elo
languages: [cpp, Python 3]
ladder: { retire_after: 1 }
quotas: { upload: 30000 }
games:
  - { game: snake, seats: 4, options: { food: 8 }, limits: { memory: 50MB }, house-bots: [greedy] }
`;
  const config = await load(Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"));
  expect(config).toMatchObject({ rating: "elo", ladder: { "retire-after": 1 }, quotas: { upload: 30000, slots: 3 } });
  expect(config.languages.map(({ name }) => name)).toEqual(["C++", "Python"]);
  expect(config.games.get("snake")).toMatchObject({
    seats: 4,
    pace: 0.04,
    options: { food: 8 },
    settings: { limits: { memory: 50 * 2 ** 20 } },
    houseBots: [{ name: "greedy" }],
  });
});

test.each([
  ["games: [snaek]", 'arena.yaml:1: games[0]: There is no game "snaek". Did you mean "snake"?'],
  ["games:\n  - snake\n  - Snake", "arena.yaml:3: games[1]: snake is listed twice"],
  ["games:\n  - game: connect-four\n    seats: 3", "arena.yaml:3: games[0].seats: connect-four is for 2 players"],
  ["games:\n  - game: snake\n    options: { fod: 1 }", "arena.yaml:3: games[0].options.fod: this key is unknown"],
  ["games:\n  - game: snake\n    house-bots: [gredy]", 'Did you mean "greedy"?'],
  ["games:\n  - game: snake\n    sandbox: false", "arena.yaml:3: games[0].sandbox: this key is unknown"],
  ["games: [{ game: snake, reuse: true }]", "reuse: this key is unknown"],
  ["sandbox: false", "arena.yaml:1: sandbox: this key is unknown"],
  ["languages: [cobol]", 'arena.yaml:1: languages[0]: "cobol" is not a language that this arena accepts'],
  ["url: arena.example.org", "arena.yaml:1: url: expected an address"],
  ["url: https://example.org/api", "cannot begin with /api"],
  ["deadline: 2030-02-30", "arena.yaml:1: deadline: expected a time such as"],
  ["deadline: friday", "arena.yaml:1: deadline: expected a time such as"],
  ["opens: 2030-02-02\ndeadline: 2030-02-01", "arena.yaml:2: deadline: The deadline must be later than"],
])("%j is refused", async (text, why) => {
  await expect(load(text)).rejects.toThrow(why);
});

test.each([
  ["2030-06-01T16:00Z", "2030-06-01T16:00:00.000Z"],
  ["2030-06-01 18:00:30 +02:00", "2030-06-01T16:00:30.000Z"],
  ["2030-06-01 9:00 -05", "2030-06-01T14:00:00.000Z"],
  ["2030-06-01 16:00 utc", "2030-06-01T16:00:00.000Z"],
  ["2030-06-01 18:00", new Date(2030, 5, 1, 18).toISOString()],
  ["2030-06-01", new Date(2030, 5, 1, 23, 59, 59).toISOString()],
])("the deadline %s", async (text, deadline) => {
  const config = await load(`deadline: ${text}\njoin-code: 0042\ndisk: 2GB`, ["connect-four"]);
  expect(config).toMatchObject({ deadline, "join-code": "0042", disk: 2 ** 31 });
});

test("a user's game has its starter as a house bot", async () => {
  const folder = temporaryFolder({ "arena.yaml": "games: [race]" });
  await newGame(folder, "race");
  const { houseBots } = (await loadConfig(join(folder, "arena.yaml"))).games.get("race");
  expect(houseBots).toMatchObject([{ name: "starter", path: expect.stringMatching(/starter\.js$/) }]);
});

test("the games cannot be named twice over", async () => {
  await expect(load("games: [snake]", ["zappy"])).rejects.toThrow("Leave out --game");
});
