import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { stage } from "../testing/stage.ts";
import { parseCommand } from "./parse.ts";
import { MAX_EGGS } from "./tables.ts";

const NEWBORN = "[ food 9, linemate 0, deraumere 0, sibur 0, mendiane 0, phiras 0, thystame 0 ]";

describe("commands", () => {
  test.each([
    ["Forward", 7, "ok"],
    ["Right", 7, "ok"],
    [" \tLeft ", 7, "ok"],
    ["Look", 7, "[ player,,, ]"],
    ["Inventory", 1, NEWBORN],
    ["Broadcast x", 7, "ok"],
    ["Fork", 42, "ok"],
    ["Eject", 7, "ko"],
    ["Take food", 7, "ko"],
    ["Take gold", 7, "ko"],
    ["Take 7", 7, "ko"],
    ["Set\t food", 7, "ok"],
    ["Set 0", 7, "ok"],
    ["Set sibur", 7, "ko"],
  ])("%j takes %i units", (line, units, reply) => {
    const { add, send, wait, heard } = stage();
    const player = add(5, 5);
    send(player, line);
    wait(units - 1);
    expect(heard(player)).toEqual([]);
    wait(1);
    expect(heard(player)).toEqual([reply]);
  });

  const unknown = ["", "Help me", "look", "Take", "Take food food", "Forward 2", "Broadcast", "Broadcast \t", "/quit"];
  test.each([...unknown, "constructor", "Incantation"])("%j gets ko at once", (line) => {
    const { add, send, heard } = stage();
    const player = add(5, 5);
    send(player, line);
    expect(heard(player)).toEqual(["ko"]);
  });

  test("the queue holds ten, and answers in order even those that take no time", () => {
    const { add, send, wait, heard } = stage();
    const player = add(5, 5);
    send(player, "Fork", "Connect_nbr", "Dance", ...Array(20).fill("Forward"));
    wait(41);
    expect(heard(player)).toEqual([]);
    wait(1);
    expect(heard(player)).toEqual(["ok", "1", "ko"]);
    wait(200);
    expect(heard(player)).toEqual(Array(7).fill("ok"));
    expect(player.y).toBe(8);
  });

  test("Look lists players, resources by index, and eggs only if they are displayed", () => {
    for (const egg of ["", " egg"]) {
      const { add, put, ask, order } = stage([10, 10], egg !== "");
      const player = add(5, 5);
      add(5, 4, { team: 1 });
      put(5, 4, "sibur linemate food linemate");
      put(6, 4, "thystame");
      order(["egg", 1, 5, 4]);
      expect(ask(player, "Look")).toEqual([`[ player,, player food linemate linemate sibur${egg}, thystame ]`]);
    }
  });

  test("of two who reach for one stone, the lower id gets it", () => {
    const { add, put, send, wait, heard, events } = stage();
    const [first, second] = [add(1, 2), add(1, 2)];
    put(1, 2, "phiras");
    send(second, "Take phiras");
    send(first, "Take 5", "Set phiras");
    wait(7);
    expect([heard(first), heard(second)]).toEqual([["ok"], ["ko"]]);
    expect(events()).toEqual(["pgt #0 5", "pin #0 1 2 9 0 0 0 0 1 0", "bct 1 2 0 0 0 0 0 0 0"]);
    wait(7);
    expect(events()).toEqual(["pdr #0 5", "pin #0 1 2 9 0 0 0 0 0 0", "bct 1 2 0 0 0 0 0 1 0"]);
  });

  test("a broadcast keeps its bytes", () => {
    const { add, ask, heard, events } = stage();
    const [speaker, hearer] = [add(0, 0), add(0, 0, { team: 1 })];
    ask(speaker, 'Broadcast  a,  "b"\t\xff\0');
    expect(heard(hearer)).toEqual(['message 0,  a,  "b"\t\xff\0']);
    expect(events()).toEqual(['pbc #0  a,  "b"\t\xff\0']);
  });

  test("Eject breaks the eggs of every team on its tile, and leaves the victims' commands running", () => {
    const { world, add, order, send, wait, heard, events } = stage();
    const [pusher, victim] = [add(3, 3, { facing: 2 }), add(3, 3)];
    for (const [team, x] of [
      [1, 3],
      [0, 3],
      [0, 4],
    ])
      order(["egg", team, x, 3]);
    send(victim, "Fork");
    events();
    send(pusher, "Eject");
    wait(7);
    expect(events()).toEqual(["ppo #1 4 3 1", "edi #2", "edi #3", "pex #0"]);
    expect(world.teams.map(({ eggs }) => eggs.length)).toEqual([1, 0]);
    wait(35);
    expect(heard(victim)).toEqual(["eject: 3", "ok"]);
    expect(events()).toEqual(["enw #5 #1 4 3"]);
  });

  test("Fork is refused once a team has its fill of eggs", () => {
    const { add, order, send, wait, heard } = stage();
    const player = add(0, 0);
    order(["slots", 0, MAX_EGGS - 1]);
    send(player, "Fork", "Fork");
    wait(84);
    expect(heard(player)).toEqual(["ok", "ko"]);
  });
});

describe("parsing", () => {
  test("a line may have 4097 bytes, and a broadcast 65534", () => {
    expect([4097, 4098].map((length) => parseCommand("Look".padEnd(length)).name)).toEqual(["Look", "unknown"]);
    const shout = (length) => parseCommand(`${"Broadcast x".padEnd(length - 1)}x`).name;
    expect([65534, 65535].map(shout)).toEqual(["Broadcast", "unknown"]);
  });

  test("the line that a replay stores means what the client's did", () => {
    const pieces = fc.constantFrom("Broadcast", "Take", "Set", "Look", "food", "6", "?", " ", " ", "\t", "\r", "\xe9");
    fc.assert(
      fc.property(fc.array(pieces, { maxLength: 6 }), (parts) => {
        const command = parseCommand(parts.join(""));
        expect(parseCommand(command.line)).toEqual(command);
      }),
      { seed: 1, numRuns: 3000 },
    );
  });
});
