import { join } from "node:path";
import { expect, test } from "vitest";
import * as library from "../src/index.ts";
import { temporaryFolder } from "../src/testing/index.ts";

const MATCH = { game: "connect-four", bots: ["minimax", "random"], seed: 3, timeouts: { init: "60s", move: 30 } };

test("a program plays a match and reads what it left", async () => {
  const turns = [];
  const summary = await library.runMatch(MATCH, {
    logs: temporaryFolder(),
    onTurn: ({ turn }) => void turns.push(turn),
  });
  expect(summary.bots.map(({ game_status }) => game_status)).toEqual(["won", "lost"]);
  expect(turns).toHaveLength(summary.turns);
  expect(await library.verifyReplay(summary.folder)).toEqual({
    turns: summary.turns,
    complete: true,
    difference: null,
  });
  const lines = [];
  for await (const line of library.readLog(summary.folder, "random")) lines.push(line);
  expect(lines).toContainEqual({
    turn: summary.turns,
    channel: "game-summary",
    text: expect.stringMatching(/^You lost/),
  });
});

test("a program plays a tournament and reads its table", async () => {
  const played = await library.runTournament(
    { ...MATCH, tournament: { games: 2 } },
    { logs: temporaryFolder(), jobs: 1 },
  );
  expect(played.standings[0]).toMatchObject({ name: "minimax", wins: 2 });
  expect(await library.readStandings(played.folder)).toEqual(played);
});

test("wrong keys are an InputError that names them", async () => {
  const wrong = library.runMatch({ ...MATCH, clock: "sundial" }, { logs: join(temporaryFolder(), "logs") });
  await expect(wrong).rejects.toThrow(library.InputError);
  await expect(wrong).rejects.toThrow("clock: expected one of fair, cpu, wall");
});
