import { describe, expect, test } from "vitest";
import { connectClient } from "../../../src/host/testing/client.ts";
import { sky } from "../../../src/testing/index.ts";
import { ask, drain, hostZappy, lines } from "../testing/hosted.ts";
import { readHostFlags } from "./host-flags.ts";

const GOOD = "-p 0 -x 10 -y 10 -n red -c 1";

describe("the command line", () => {
  test.each([
    ["-x 10 -y 10 -n a -c 1", "-p (the port) is missing"],
    ["-p 0 -x 10 -y 10 -c 1", "-n (the team names) is missing"],
    [`${GOOD} -p 65536`, "-p must be a whole number from 0 to 65535"],
    [`${GOOD} -x 0`, "-x must be a whole number from 1 to 200"],
    [`${GOOD} -y 1e9`, "-y must be"],
    [`${GOOD} -c -1`, "-c must be"],
    [`${GOOD} -f 10001`, "-f must be"],
    [`${GOOD} -n red`, "used twice"],
    [`${GOOD} -n GRAPHIC`, "cannot be a team name"],
    [`${GOOD} -n /kill`, "admin command"],
    [`${GOOD} -n`.replace("-n red ", ""), "-n needs at least one value"],
    [`${GOOD} --display-eggs yes`, "true or false"],
    [`${GOOD} --pasword x`, 'Did you mean "--password"'],
    [`${GOOD} 7`, '"7" is not a flag or the value of one'],
  ])("%s is refused", (args, message) => expect(() => readHostFlags(args.split(" "), {})).toThrow(message));

  test("flags come in any order, and --password goes before the environment", () => {
    const args = "-n a b -c 3 -y 5 -x 4 -p 7 --display-eggs true --password flag".split(" ");
    expect(readHostFlags(args, { ZAPPY_PASSWORD: "variable" })).toMatchObject({
      port: 7,
      password: "flag",
      options: { teams: ["a", "b"], clients: 3, width: 4, height: 5, frequency: 100, display_eggs: true },
    });
  });

  test("--help exits with 0, a wrong call or a port in use with 84, and Ctrl-C with 130", async () => {
    const { port, server } = await hostZappy();
    const run = (args: string) => sky(["host", "zappy", ...args.split(" ")]);
    const [help, wrong, taken] = await Promise.all([run("--help"), run("-p 1"), run(`${GOOD} -p ${port}`)]);
    expect(help).toMatchObject({ exitCode: 0, stdout: expect.stringContaining("USAGE") });
    expect(wrong).toMatchObject({ exitCode: 84, stderr: expect.stringMatching(/-x .* is missing[\s\S]*USAGE/) });
    expect(taken).toMatchObject({ exitCode: 84, stderr: expect.stringContaining("the port is in use") });
    server.kill("SIGINT");
    expect(await server).toMatchObject({ exitCode: 130 });
  });
});

test("the handshake counts slots after joining, may be tried again, and keeps the lines behind it", async () => {
  const host = await hostZappy("-x 12 -c 1");
  await host.admin();
  const [first, second] = [await host.visit(), await host.visit()];
  expect(await ask(first, "green\n\nRED\nred\nConnect_nbr", 6)).toBe("ko\nko\nko\n0\n12 10\n0");
  expect(await ask(second, "red")).toBe("ko");
  expect(await ask(first, "Fork\nConnect_nbr", 2)).toBe("ok\n1");
  expect(await ask(second, " red \r", 2)).toBe("0\n12 10");
});

test("a player starves, is told so and hung up on, and GUIs hear of each death once", async () => {
  const host = await hostZappy("-f 10000");
  const gui = await host.gui();
  const player = await host.join("red");
  await player.closed;
  expect(player.take()).toBe("dead\n");
  await host.admin();
  (await host.join("red")).socket.destroy();
  expect((await gui.until("pdi #1\n")).match(/pdi.*/g)).toEqual(["pdi #0", "pdi #1"]);
  expect(await ask(await host.visit(), "red")).toBe("ko");
});

test("a GUI is greeted with the whole world and has every request answered", async () => {
  const host = await hostZappy("-x 2 -y 2");
  const admin = await host.admin();
  await host.join("blue");
  await ask(admin, "/tp 0 1 0\n/set_tile 1 1 all 3", 2);
  const gui = await host.gui();
  const tiles = ["0 0", "1 0", "0 1"].map((place) => expect.stringMatching(`^bct ${place}( \\d){7}$`));
  expect(gui.greeting).toEqual([
    ...["msz 2 2", "sgt 1000", ...tiles, "bct 1 1 3 3 3 3 3 3 3", "tna red", "tna blue"],
    ...[expect.stringMatching(/^pnw #0 1 0 [1-4] 1 blue$/), "pin #0 1 0 9 0 0 0 0 0 0", "plv #0 1"],
    ...[/^enw #0 #-1 \d \d$/, /^enw #1 #-1/, /^enw #[23] #-1/].map((egg) => expect.stringMatching(egg)),
  ]);
  expect(await ask(gui, "msz\nsgt\nmct\ntna", 8)).toBe(gui.greeting.slice(0, 8).join("\n"));
  expect(await ask(gui, "bct 1 1\nplv 0\npin #0", 3)).toBe("bct 1 1 3 3 3 3 3 3 3\nplv #0 1\npin #0 1 0 9 0 0 0 0 0 0");
  expect(await ask(gui, "ppo\t#0 ")).toMatch(/^ppo #0 1 0 [1-4]$/);
  const wrong = ["msz 1", "bct 2 0", "bct 0", "bct -1 0", "bct 0 0 0", "ppo", "ppo #1", "pin ##0", "sst 0", "sst 1e3"];
  for (const request of [...wrong, "sst 10001", `plv ${"9".repeat(400)}`]) expect(await ask(gui, request)).toBe("sbp");
  for (const request of ["", "MSZ", "toString", "red", "msz".padEnd(5000)]) expect(await ask(gui, request)).toBe("suc");
  const other = await host.gui();
  expect(await ask(gui, "sst 20", 2)).toBe("sst 20\nsgt 20");
  expect(await drain(other)).toEqual(["sgt 20"]);
  gui.send("help\n");
  expect((await drain(gui)).join("\n")).toMatch(/^(#.*\n){8}#.*$/);
});

test("a victory ends the game for players alone, and leaves a replay that verifies", async () => {
  const host = await hostZappy("-c 6");
  const admin = await host.admin();
  const gui = await host.gui();
  const team = [];
  for (let id = 0; id < 6; id++) {
    team.push(await host.join("blue"));
    await ask(admin, `/tp ${id} 3 3\n/set_level ${id} 7\n/set_tile 3 3 all 2`, 3);
  }
  await drain(gui);
  team[2].send("Incantation\n");
  await Promise.all(team.map(({ closed }) => closed));
  expect(team.map((player) => player.take())).toEqual(Array(6).fill("Elevation underway\nCurrent level: 8\n"));
  expect(await drain(gui)).toEqual([
    "pic 3 3 7 #2 #0 #1 #3 #4 #5",
    ...[2, 0, 1, 3, 4, 5].map((id) => `plv #${id} 8`),
    ...["pie 3 3 1", "bct 3 3 2 0 0 0 0 0 1", "seg blue"],
  ]);
  expect(await ask(await host.visit(), "red")).toBe("ko");
  expect(await ask(admin, "/set_level 1 2")).toBe("ok");
  expect(await ask(gui, "plv #0", 2)).toBe("plv #1 2\nplv #0 8");
  expect(await sky(["replay", host.replays()[0], "--verify"])).toMatchObject({ exitCode: 0 });

  expect(await ask(admin, "/restart")).toBe("ok");
  expect(await ask(await host.join("red"), "Forward")).toBe("ok");
});

describe("bad input", () => {
  test("split, glued, over-long and binary lines get one answer each", async () => {
    const host = await hostZappy();
    await host.admin();
    const [player, hearer] = [await connectClient(host.port), await host.join("blue")];
    for (const byte of "red\r\nLeft\r\n") {
      player.send(byte);
      await ask(hearer, "Inventory");
    }
    expect(await lines(player, 4)).toEqual(["WELCOME", "1", "10 10", "ok"]);
    const junk = ["\0\xff\xfe\x1b[2J", "x".repeat(300_000), "Look".padEnd(4098), `Broadcast ${"x".repeat(65_525)}`];
    expect(await ask(player, [...junk, "/login x", "Connect_nbr"].join("\n"), 6)).toBe("ko\nko\nko\nko\nko\n1");
    const longest = "\xe9".repeat(65_524);
    expect(await ask(player, `Broadcast ${longest}`)).toBe("ok");
    expect((await hearer.line()).replace(/\d/, "K")).toBe(`message K, ${longest}`);
  });

  test("a flood fills a queue of ten, and the rest is dropped", async () => {
    const host = await hostZappy();
    const admin = await host.admin();
    await ask(admin, "/pause");
    const player = await host.join("red");
    // The answer to the first line shows that the packet has been read.
    player.send(`Connect_nbr\n${"Right\n".repeat(100)}`);
    await player.line();
    await ask(admin, "/play");
    expect(await lines(player, 10)).toEqual(Array(10).fill("ok"));
    expect(await ask(player, "Connect_nbr")).toBe("1");
  });

  test("a half-closed player is answered and dies; one that never reads is dropped, and others play on", async () => {
    const host = await hostZappy("--max-unsent 1");
    const admin = await host.admin();
    const gui = await host.gui();
    const brief = await host.visit();
    brief.socket.end("red\nConnect_nbr\n");
    await brief.closed;
    expect(brief.take()).toBe("1\n10 10\n1\n");

    const [deaf, other] = [await host.join("red"), await host.join("blue")];
    await ask(admin, "/tp 1 0 0\n/set_tile 0 0 all 10000", 2);
    deaf.socket.pause();
    while ((await ask(admin, "/tp 1 0 0")) === "ok") {
      deaf.send("Look\n");
      expect(await ask(other, "Left")).toBe("ok");
    }
    expect((await drain(gui)).filter((line) => line.startsWith("pdi"))).toEqual(["pdi #0", "pdi #1"]);
  });

  test("players are served while a GUI floods the server with mct", async () => {
    const host = await hostZappy("-x 100 -y 100");
    await host.admin();
    const [gui, player] = [await host.gui(), await host.join("red")];
    gui.socket.pause();
    gui.send("mct\n".repeat(100_000));
    for (let count = 0; count < 20; count++) expect(await ask(player, "Forward")).toBe("ok");
  });
});

test("--bare-ids and --ens change how a GUI is told, and leave what players say alone", async () => {
  const host = await hostZappy("--bare-ids --ens -n #7");
  await host.admin();
  const gui = await host.gui();
  expect(gui.greeting.filter((line) => line.startsWith("en"))).toEqual(
    [0, 1, 2, 3, 4, 5].map((egg) => expect.stringMatching(`^ens ${egg} \\d \\d$`)),
  );
  await ask(await host.join("#7"), "Broadcast #1 enw #1 #-1 x\nFork", 2);
  gui.send("plv #0\nplv 0\n");
  expect((await drain(gui)).join("\n")).toMatch(
    /^pnw 0 \d \d \d 1 #7\npin 0 .*\nebo [45]\npbc 0 #1 enw #1 #-1 x\npfk 0\nenw 6 0 \d \d\nplv 0 1\nplv 0 1$/,
  );
});
