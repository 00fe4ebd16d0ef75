import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { testData } from "../../../src/testing/index.ts";
import { openRoom } from "../testing/room.ts";

const folder = testData("games/mini-rts/transcripts");
const files = folder ? readdirSync(folder) : ["none"];

/** The random cells that a step's output shows, in the order in which the game draws them. */
function cellsShown(out: Record<string, string>) {
  const text = Object.values(out).find((received) => /^p/m.test(received)) ?? Object.values(out)[0] ?? "";
  const [, players, resources] = /^p\d+;(.*)\nr\d+;(.*)$/m.exec(text) ?? [];
  if (players === undefined) return [...text.matchAll(/^f(\d+) (\d+)/gm)].flatMap(([, x, y]) => [+x, +y]);
  const units = [...players.matchAll(/,(\d+) (\d+) (\d+)/g)].map((match) => match.slice(1).map(Number));
  const [id, ...newcomer] = units.toSorted((a, b) => b[0] - a[0])[0];
  const placed = id === 0 ? [...resources.matchAll(/(\d+) (\d+) \d+;/g)].flatMap(([, x, y]) => [+x, +y]) : [];
  return [...placed, ...newcomer];
}

/** The original lists players and units in no set order. */
function sorted(out: Record<string, string>) {
  const sortPlayers = (line: string) =>
    line
      .split(";")
      .map((player) => player.split(",").sort().join())
      .sort()
      .join(";");
  return Object.fromEntries(Object.entries(out).map(([label, text]) => [label, text.replace(/^p.*/gm, sortPlayers)]));
}

describe.skipIf(!folder)("transcripts of the original server", () => {
  test.each(files)("%s", async (file) => {
    const [start, ...steps] = readFileSync(join(folder, file), "utf8")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    const room = await openRoom(start.config);
    expect(steps.length).toBeGreaterThan(20);
    for (const [index, { op, conn, data, out }] of steps.entries()) {
      const cells = cellsShown(out);
      const act = {
        connect: () => room.connect(conn),
        close: () => room.close(conn, cells),
        send: () => room.send(conn, data, cells),
        tick: () => room.tick(cells),
      }[op];
      expect(sorted(await act()), `line ${index + 2}`).toEqual(sorted(out));
    }
  });
});
