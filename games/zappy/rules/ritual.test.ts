import { expect, test } from "vitest";
import { stage } from "../testing/stage.ts";
import { tileAt } from "./world.ts";

const UNDERWAY = "Elevation underway";
const STONES = ["linemate", "deraumere", "sibur", "mendiane", "phiras", "thystame"];

function circle(level: number, players: number, stones: string) {
  const scene = stage();
  const party = Array.from({ length: players }, () => scene.add(2, 3, { level }));
  scene.put(2, 3, stones);
  return { ...scene, party, tile: tileAt(scene.world, { x: 2, y: 3 }) };
}

test.each([
  [1, 1, "100000"],
  [2, 2, "111000"],
  [3, 2, "201020"],
  [4, 4, "112010"],
  [5, 4, "121300"],
  [6, 6, "123010"],
  [7, 6, "222221"],
])("level %i takes %i players and the stones %s, and no less", (level, players, counts) => {
  const stones = STONES.flatMap((stone, index) => Array(Number(counts[index])).fill(stone));
  const short = stones.map((_, index) => circle(level, players, stones.toSpliced(index, 1).join(" ")));
  if (players > 1) short.push(circle(level, players - 1, stones.join(" ")));
  for (const { party, send, heard, events } of short) {
    send(party[0], "Incantation");
    expect([party.flatMap(heard), events()]).toEqual([["ko"], []]);
  }

  const { party, tile, send, wait, heard } = circle(level, players, `food linemate ${stones.join(" ")}`);
  send(party[0], "Incantation");
  wait(299);
  expect(party.map(heard)).toEqual(party.map(() => [UNDERWAY]));
  wait(1);
  expect(party.map(heard)).toEqual(party.map(() => [`Current level: ${level + 1}`]));
  expect(tile.items).toEqual([1, 1, 0, 0, 0, 0, 0]);
});

test("all of the level take part, of any team, and GUIs hear of the initiator first", () => {
  const { party, add, order, send, wait, heard, events } = circle(1, 1, "linemate");
  const [rival, elder] = [add(2, 3, { team: 1 }), add(2, 3, { level: 2 })];
  order(["switch", "noFood", true]);
  send(rival, "Incantation");
  expect(events()).toEqual(["pic 2 3 1 #1 #0"]);
  const latecomer = add(2, 3);
  wait(300);
  expect(events()).toEqual(["plv #1 2", "plv #0 2", "pie 2 3 1", "bct 2 3 0 0 0 0 0 0 0"]);
  expect([party[0], elder, latecomer].map(heard)).toEqual([[UNDERWAY, "Current level: 2"], [], []]);
});

test("a command in progress starts afresh after the ritual, and a queued Incantation runs as usual", () => {
  const { party, send, wait, heard } = circle(1, 2, "linemate");
  send(party[1], "Right", "Incantation");
  wait(6);
  send(party[0], "Incantation");
  wait(306);
  expect(heard(party[1])).toEqual([UNDERWAY, "Current level: 2"]);
  wait(1);
  expect(heard(party[1])).toEqual(["ok", "ko"]);
  expect(party[1].items[0]).toBe(7);
});

test("the running Incantation counts among the ten", () => {
  const { party, send, wait, heard } = circle(1, 1, "linemate");
  send(party[0], "Incantation", ...Array(12).fill("Connect_nbr"));
  wait(300);
  expect(heard(party[0])).toEqual([UNDERWAY, "Current level: 2", ...Array(9).fill("0")]);
});

test("a stolen stone fails the ritual at its end, and nothing more is used up", () => {
  const { party, tile, add, ask, send, wait, heard, events } = circle(2, 2, "linemate deraumere sibur");
  send(party[0], "Incantation");
  expect(ask(add(2, 3), "Take sibur")).toEqual(["ok"]);
  wait(292);
  expect(party.map(heard)).toEqual([[UNDERWAY], [UNDERWAY]]);
  wait(1);
  expect(party.map(heard)).toEqual([["ko"], ["ko"]]);
  expect([events().at(-1), tile.items]).toEqual(["pie 2 3 0", [0, 1, 1, 0, 0, 0, 0]]);
});

test("it goes on without its initiator, and one who is elsewhere at the end gets ko", () => {
  const { party, order, send, wait, heard } = circle(2, 4, "linemate deraumere sibur");
  send(party[0], "Incantation");
  order(["kill", 0]);
  order(["move", 1, 0, 0]);
  wait(300);
  expect(party.map((player) => heard(player)[1])).toEqual(["dead", "ko", "Current level: 3", "Current level: 3"]);
});

test("frozen players hear and can be ejected, and level 8 has no ritual", () => {
  const { party, add, ask, send, wait, heard } = circle(1, 1, "linemate");
  send(party[0], "Incantation");
  const master = add(2, 3, { level: 8 });
  expect(["Incantation", "Broadcast go", "Eject"].flatMap((line) => ask(master, line))).toEqual(["ko", "ok", "ok"]);
  wait(279);
  expect(heard(party[0])).toEqual([UNDERWAY, "message 0, go", "eject: 5", "ko"]);
});

test("six of one team at level 8 win, and of two teams in one unit the first named", () => {
  const { world, add, put, send, wait, events } = stage();
  const blue = Array.from({ length: 6 }, () => add(0, 0, { level: 7, team: 1 }));
  for (let count = 0; count < 6; count++) add(0, 0, { level: 7 });
  put(0, 0, [...STONES, ...STONES].join(" "));
  send(blue[0], "Incantation");
  wait(299);
  expect(world.winner).toBe(null);
  wait(1);
  expect(events().filter((line) => line.startsWith("seg"))).toEqual(["seg red"]);
});

test("the six must be alive together", () => {
  const { world, add, order } = stage();
  for (let count = 0; count < 7; count++) add(0, 0);
  for (const id of [0, 1, 2, 3, 4]) order(["level", id, 8]);
  order(["kill", 0]);
  order(["level", 5, 8]);
  expect([world.winner, world.teams[0].score]).toEqual([null, 41]);
  order(["level", 6, 8]);
  expect([world.winner, world.teams[0].score]).toEqual([0, 48]);
});
