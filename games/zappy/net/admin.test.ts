import { spawnSync } from "node:child_process";
import { linkSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { sky } from "../../../src/testing/index.ts";
import { ask, drain, hostZappy, LOGIN, lines } from "../testing/hosted.ts";
import { ADMIN_COMMANDS } from "./admin-commands.ts";

test("without a password nobody logs in, and five failures close the connection", async () => {
  const visitor = await (await hostZappy("", null)).visit();
  visitor.send("/help\n/login\n/login \n/login undefined\n/login admin\n/login password\n/login again\n");
  await visitor.closed;
  expect(visitor.take()).toBe("ko\n".repeat(6));
});

test("a login holds for its connection alone, a GUI may log in, and a player may not", async () => {
  const host = await hostZappy();
  await host.admin();
  const player = await host.join("red");
  const [visitor, gui] = [await host.visit(), await host.gui()];
  expect(await ask(visitor, `/pause\n${LOGIN}x\n/quit`, 3)).toBe("ko\nko\nko");
  expect(await ask(player, `${LOGIN}\n/quit`, 2)).toBe("ko\nko");
  expect(await ask(gui, `${LOGIN}\n/clear\nmsz`, 3)).toBe("ok\nok\nmsz 10 10");
  expect(await ask(visitor, `${LOGIN}\nblue\n/quit`, 4)).toBe("ok\n1\n10 10\nko");
});

test("each command changes the world and tells the GUIs; wrong arguments change nothing", async () => {
  const host = await hostZappy("-c 1");
  const admin = await host.admin();
  expect(await ask(admin, "/pause\n/pause\n/clients", 3)).toBe("ok\nok\nko");
  const player = await host.join("red");
  const gui = await host.gui();
  const steps: [string, ...(string | RegExp)[]][] = [
    ["/tp #0 4 7", /^ppo #0 4 7 \d$/],
    ["/set_level 0 2", "plv #0 2"],
    ["/set_inventory 0 all 1", "pin #0 4 7 1 1 1 1 1 1 1"],
    ["/set_inventory 0 sibur 40", "pin #0 4 7 1 1 1 40 1 1 1"],
    ["/set_tile 4 7 all 2", "bct 4 7 2 2 2 2 2 2 2"],
    ["/clear_tile 4 7 food", "bct 4 7 0 2 2 2 2 2 2"],
    ["/fork blue 1 2", "enw #2 #-1 1 2"],
    ["/set_teams_slots blue 3", /^enw #3 #-1 \d \d$/],
    ["/set_teams_slots blue 1", "edi #3", "edi #2"],
    ["/set_freq 5000", "sgt 5000"],
    ["/send_guis hello,  all", "smg hello,  all"],
    ["/send_ais hello,  all"],
    ["/broadcast 4 7 a  b"],
    ["/broadcast 4 7"],
    ["/set_level 0 1", "plv #0 1"],
    ["/incantate 4 7 1", "pic 4 7 1 #0"],
  ];
  for (const [command, ...events] of steps) {
    expect([command, await ask(admin, command)]).toEqual([command, "ok"]);
    expect(await drain(gui)).toEqual(
      events.map((event) => (event instanceof RegExp ? expect.stringMatching(event) : event)),
    );
  }
  expect(await lines(player, 4)).toEqual(["#hello,  all", "message 0, a  b", "message 0, ", "Elevation underway"]);
  const card =
    "#id [0]\n#pos [4][7]\n#level [1]\n#[food 1, linemate 1, deraumere 1, sibur 40, mendiane 1, phiras 1, thystame 1]";
  expect([await ask(admin, "/clients", 4), await ask(admin, "/clients #0", 4)]).toEqual([card, card]);
  expect(await ask(admin, "/help", ADMIN_COMMANDS.size + 1)).toMatch(/^(#\/.*\n){23}#\/set_logger_output .*$/);

  const wrong = `/ /dance /constructor /quit_now /pause_1 /clients_9 /clients_0_0 /send_ais /send_guis /tp_0_10_0 /tp_1_0_0 /tp_0_0
    /kill /kill_x /set_level_0_9 /set_level_0_0 /set_inventory_0_food_-1 /set_inventory_0_gold_1 /set_inventory_0_0_1
    /set_tile_0_0_all_99999999999999999999 /set_tile_0_0_food_1.5 /clear_tile_0_0 /clear_tile_0_0_all_1 /fork_green_0_0
    /set_teams_slots_red_-1 /set_teams_slots_red_1000000000 /set_freq_0 /no_food_yes /incantate_4_7_1 /incantate_4_7_8
    /broadcast_0 /broadcast_0_10_hi /set_logger_output`;
  for (const joined of wrong.split(/\s+/)) {
    const name = [...ADMIN_COMMANDS.keys()].findLast((known) => joined.startsWith(known)) ?? joined;
    const command = name + joined.slice(name.length).replaceAll("_", " ");
    expect([command, await ask(admin, command)]).toEqual([command, "ko"]);
  }
  expect(await drain(gui)).toEqual([]);

  expect(await ask(admin, "/play\n/play", 2)).toBe("ok\nok");
  expect(await player.line()).toBe("Current level: 2");
  expect(await ask(admin, "/kill 0")).toBe("ok");
  await player.closed;
  expect([player.take(), (await drain(gui)).at(-1)]).toEqual(["dead\n", "pdi #0"]);
  expect(await ask(admin, "/quit")).toBe("ok");
  expect(await host.server).toMatchObject({ exitCode: 0, stderr: expect.not.stringContaining("sésame") });
  expect(await sky(["replay", host.replays()[0], "--verify"])).toMatchObject({ exitCode: 0 });
});

test("/restart begins a new world and a new replay, with new ids and the old switches", async () => {
  const host = await hostZappy("-c 1 -x 2 -y 1");
  const admin = await host.admin();
  const player = await host.join("red");
  await ask(player, "Left");
  await ask(admin, "/pause\n/set_freq 10000\n/tp 0 0 0\n/set_tile 0 0 all 9\n/incantate 0 0 1", 5);
  const gui = await host.gui();
  expect(await ask(admin, "/restart")).toBe("ok");
  await player.closed;
  expect(player.take()).toBe("Elevation underway\ndead\n");
  expect((await drain(gui)).join()).toMatch(
    /^pie 0 0 0,pdi #0,edi #1,(bct . 0( [01]){7},){2}enw #2 #-1 . 0,enw #3 #-1 . 0$/,
  );

  const heir = await host.join("red");
  heir.send("Fork\n".repeat(4));
  expect(await gui.until("pfk #1\n")).toMatch(/^pnw #1 /);
  expect([await ask(gui, "sgt"), heir.take()]).toEqual(["sgt 10000", ""]);
  await ask(admin, "/play");
  await lines(heir, 4);
  expect(await ask(heir, "Inventory")).toContain("food 9");
  await ask(admin, "/quit");
  await host.server;
  const checks = await Promise.all(host.replays().map((folder) => sky(["replay", folder, "--verify"])));
  expect(checks.map(({ exitCode }) => exitCode)).toEqual([0, 0]);
});

test("the log can go to a plain file in the logs folder, and nowhere else", async () => {
  const host = await hostZappy();
  const admin = await host.admin();
  const canary = join(dirname(host.logs), "canary");
  writeFileSync(canary, "");
  symlinkSync(canary, join(host.logs, "soft"));
  symlinkSync(`${canary}-new`, join(host.logs, "dangling"));
  linkSync(canary, join(host.logs, "hard"));
  spawnSync("mkfifo", [join(host.logs, "pipe")]);
  for (const name of ["../canary", canary, "..", ".", "a/b", "a\0b", "soft", "dangling", "hard", "pipe"]) {
    expect([name, await ask(admin, `/set_logger_output ${name}`)]).toEqual([name, "ko"]);
  }
  expect(await ask(admin, "/set_logger_output zappy.log")).toBe("ok");
  await host.join("red");
  await ask(admin, "/set_logger_output OUT");
  await host.join("blue");
  await ask(admin, "/quit");
  expect((await host.server).stdout).toContain("Player 1 joins blue.");
  expect(readFileSync(join(host.logs, "zappy.log"), "utf8")).toContain("Player 0 joins red.");
  expect([readFileSync(canary, "utf8"), readdirSync(dirname(canary)).sort()]).toEqual(["", ["canary", "logs"]]);
});
