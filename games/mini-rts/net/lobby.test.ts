import { expect, test } from "vitest";
import { openRoom } from "../testing/room.ts";

const BARE = "startResources 0 resourceChance 0";

test("a blow stronger than its target reports 0, and the promoted player avoids that cell", async () => {
  const room = await openRoom(`${BARE} boardX 3 boardY 1 maxPlayers 2 unitHp 5`);
  await room.join("red", [0, 0]);
  await room.join("blue", [1, 0]);
  expect(await room.join("green")).toEqual({ green: "q\n" });
  expect(await room.send("red", "a0 1\n", [1, 0, 2, 0])).toEqual({
    red: "a0 1 0\nlblue\njgreen\nugreen 2 2 0\n",
    blue: "a0 1 0\nlblue\n",
    green: "p2;red 1,0 0 0 5,;green 1,2 2 0 5,;\nr0;\n",
  });
});

test("with no free cell a player waits until a unit dies", async () => {
  const room = await openRoom("boardX 2 boardY 1 startResources 1 resourceHp 10 unitHp 10");
  await room.join("red", [0, 0, 0, 0]);
  expect(await room.send("red", "d0\n")).toEqual({ red: "d0 0\nured 1 1 0\n" });
  expect(await room.join("blue")).toEqual({ blue: "q\n" });
  expect(await room.send("red", "a1 1\n", [1, 0])).toEqual({
    red: "a1 1 0\njblue\nublue 2 1 0\n",
    blue: "p2;red 1,0 0 0 10,;blue 1,2 1 0 10,;\nr0;\n",
  });
});

test("a win starts a new game for the queue, whose units act at once", async () => {
  const room = await openRoom("boardX 3 boardY 1 maxPlayers 1 startResources 1 resourceHp 10 unitsToWin 2");
  await room.join("red", [0, 0, 0, 0]);
  await room.join("blue");
  expect(await room.send("red", "d0\nj", [2, 0, 1, 0])).toEqual({
    red: "d0 0\nured 1 1 0\nWred\nq\n",
    blue: "p1;blue 1,0 1 0 100,;\nr1;2 0 10;\n",
  });
  expect(await room.send("blue", "m0 2 0\n")).toEqual({ blue: "m0 2 0\n" });
});

test("the queue takes over the running game of a player who was alone, and an empty room starts afresh", async () => {
  const room = await openRoom("maxPlayers 1 startResources 1 unitHp 10");
  await room.join("red", [7, 7, 0, 0]);
  await room.join("blue");
  expect(await room.close("red", [1, 1])).toEqual({ blue: "p1;blue 1,1 1 1 10,;\nr1;7 7 100;\n" });
  expect(await room.send("blue", "a1 1\n")).toEqual({ blue: "a1 1 0\nlblue\n" });
  expect(await room.tick()).toEqual({});
  expect(await room.send("blue", "j", [5, 5, 2, 2])).toEqual({ blue: "p1;blue 1,0 2 2 10,;\nr1;5 5 100;\n" });
});

test("a player keeps its name while it plays, and may change it in the queue", async () => {
  const room = await openRoom(`${BARE} maxPlayers 1`);
  await room.join("red", [0, 0]);
  await room.join("blue");
  expect(await room.send("red", "nother\nnred\r\n")).toEqual({ red: "n\ny\n" });
  expect(await room.send("blue", `n${"x".repeat(3000)}\nnred\nnteal\n`)).toEqual({ blue: "n\nn\ny\n" });
  expect(await room.send("red", "q", [3, 4])).toEqual({ blue: "p1;teal 1,1 3 4 100,;\nr0;\n" });
});

test("bad orders get silence, cost no action, and swallow nothing", async () => {
  const room = await openRoom(BARE);
  await room.join("red", [0, 0]);
  await room.join("blue", [5, 5]);
  const bad = [
    "m0",
    "m0 1",
    "m0 x j",
    "m+0x 1 0",
    "m0 -1 0",
    "m1 5 6",
    "a0 1",
    "d0",
    "m4294967296 1 0",
    "\x00\xff\x80",
  ];
  expect(await room.send("red", `${bad.join("\n")}\nm0 ${"9".repeat(9000)} 0\n`)).toEqual({});
  expect(await room.send("red", " \t?m0 1 0\r\n")).toEqual({ red: "m0 1 0\n", blue: "m0 1 0\n" });
});
