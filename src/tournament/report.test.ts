import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { loadMatchFile } from "../match/config/match-file.ts";
import { readPlan } from "./folder.ts";
import { Ledger } from "./ledger.ts";
import { openTournament } from "./report.ts";
import { checkSetUp, createTournament } from "./start.ts";
import { ResultStore } from "./store.ts";
import { project, sayer } from "./testing/project.ts";
import { resultOf } from "./testing/simulate.ts";

test("a reader follows results as they come, and counts none past a gap", async () => {
  const { cwd } = project({ bots: [sayer("a", 1), sayer("b", 0)], tournament: { games: 1202 } });
  const file = await loadMatchFile(join(cwd, "t.yaml"));
  const folder = createTournament(file, await checkSetUp(file), join(cwd, "final"));
  const reader = await openTournament(folder);
  onTestFinished(() => reader.close());
  expect(reader.report()).toMatchObject({ matches: 0, running: false, head_to_head: { elo: null } });
  writeFileSync(join(folder, "tournament.db"), "");
  expect(reader.matches()).toEqual({ total: 0, matches: [] });

  const { schedule } = await Ledger.create(readPlan(folder));
  const store = new ResultStore(folder);
  onTestFinished(() => store.close());
  // The first seat always wins, so only matches of one seed make a level pair.
  const add = (match: number) => store.add(resultOf(schedule.fixture(match), [1, 0]));
  for (const match of [3, 1, 4]) add(match);
  expect(reader.report()).toMatchObject({ matches: 1, head_to_head: { pentanomial: [0, 0, 0, 0, 0] } });
  for (let match = 1202; match > 4; match--) add(match);
  add(2);
  expect(reader.report()).toMatchObject({ complete: true, head_to_head: { pentanomial: [0, 0, 601, 0, 0] } });
  expect(reader.matches({ offset: 1200 }).matches.map(({ match }) => match)).toEqual([1201, 1202]);
  expect(() => add(2)).toThrow("UNIQUE");
  expect(() => createTournament(file, readPlan(folder).rules, folder)).toThrow("is not empty");
});
