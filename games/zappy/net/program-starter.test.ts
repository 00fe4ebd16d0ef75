import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { OPTIONS } from "../options.ts";
import { stage } from "../testing/stage.ts";
import { ProgramStarter } from "./program-starter.ts";

beforeEach(() => void vi.useFakeTimers({ toFake: ["performance"] }));
afterEach(() => void vi.useRealTimers());

/** A team whose programs join as soon as they are started, at 100 units a second. */
function team(given = {}) {
  const options = OPTIONS.parse(given);
  const { world, order, wait } = stage();
  world.noFood = true;
  order(["slots", 0, options.clients]);
  const seen = { programs: 0, log: [] };
  const join = () => {
    order(["join", 0]);
    starter.handshake(true);
  };
  const startClient = () => {
    seen.programs++;
    join();
  };
  const log = (_, text) => seen.log.push(text);
  const match = { options, step: { state: { private: world } }, clients: () => seen.programs, startClient, log };
  const starter = new ProgramStarter(match, 0);
  startClient();
  function pass(units: number) {
    for (let unit = 0; unit < units; unit++) {
      wait(1);
      vi.advanceTimersByTime(10);
      starter.stepped();
    }
    return seen.programs;
  }
  const lay = (eggs: number) => order(["slots", 0, world.teams[0].eggs.length + eggs]);
  return { seen, join, pass, lay, order };
}

test("the starting slots get programs, and spare eggs wait for a death", () => {
  const { seen, pass, lay, order } = team({ clients: 8 });
  expect([pass(199), pass(10)]).toEqual([1, 8]);
  lay(20);
  expect(pass(1000)).toBe(8);
  expect(seen.log).toEqual([expect.stringContaining("`options.max_programs` is auto")]);
  order(["kill", 3]);
  expect(pass(1000)).toBe(9);
});

test("a team that starts small gets a program for each egg until it has six", () => {
  const { pass, lay } = team({ clients: 1 });
  lay(3);
  expect(pass(300)).toBe(4);
  lay(10);
  expect(pass(300)).toBe(6);
});

test.each([
  [5, 1],
  [2, 4],
])("a bot that connects %i more players itself has %i programs", (own, programs) => {
  const { pass, join } = team({ clients: 12 });
  pass(150);
  for (let count = 0; count < own; count++) join();
  expect(pass(1000)).toBe(programs);
});

test("with a number, every free slot gets a program after a quarter of a second, up to that number", () => {
  const { seen, pass, lay } = team({ clients: 2, max_programs: 10 });
  expect([pass(24), pass(3)]).toEqual([1, 2]);
  lay(20);
  expect(pass(300)).toBe(10);
  expect(seen.log).toEqual([expect.stringContaining("`options.max_programs` is 10")]);
});
