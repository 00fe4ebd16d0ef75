// The recorded servers had random maps. An admin lays the same map out here, and the recorded lines are then sent again.
import { describe, expect, test } from "vitest";
import { ask, drain, hostZappy, lines } from "../testing/hosted.ts";
import { recorded } from "../testing/stage.ts";
import { Mirror } from "./mirror.ts";

const NAMES = ["food", "linemate", "deraumere", "sibur", "mendiane", "phiras", "thystame"];
const transcript = (id: string): string[] => recorded.transcripts.find((entry) => entry.id === id).lines;
const received = (id: string) => transcript(id).flatMap((line) => (line.startsWith("<") ? [line.slice(2)] : []));

/** Each line sent, with the lines that came before the next. */
function exchanges(id: string) {
  const all: { sent: string; answers: string[] }[] = [];
  for (const line of transcript(id)) {
    if (line.startsWith(">")) all.push({ sent: line.slice(2), answers: [] });
    else all.at(-1)?.answers.push(line.slice(2));
  }
  return all;
}

/** That server lists each row of a Look from right to left. The confirmed vision cases go from left to right. */
function unmirror(line: string) {
  if (!line.startsWith("[ player")) return line;
  const tiles = line.slice(1, -2).split(",");
  const rows = Array.from({ length: Math.sqrt(tiles.length) }, (_, row) => tiles.slice(row ** 2, (row + 1) ** 2));
  return `[${rows.flatMap((row) => row.reverse()).join(",")} ]`;
}

async function layOut(admin, tiles: string[]) {
  const commands = tiles.flatMap((line) => {
    const [, x, y, ...counts] = line.split(" ");
    return counts.map((count, index) => `/set_tile ${x} ${y} ${NAMES[index]} ${count}`);
  });
  await ask(admin, commands.join("\n"), commands.length);
}

async function face(player, gui, id: number, facing: number) {
  await drain(gui);
  do await ask(player, "Right");
  while ((await drain(gui)).at(-1)?.match(`^ppo #${id} .* ${facing}$`) === null);
}

describe.skipIf(!recorded)("recorded transcripts", () => {
  test("ai and gui-events: the same game gives the same lines, but for that server's deviations", async () => {
    const host = await hostZappy();
    const admin = await host.admin();
    const seen = received("gui-events");
    await layOut(admin, seen.slice(3, 103));
    const gui = await host.gui();
    expect(gui.greeting.slice(0, 104)).toEqual(seen.slice(1, 105).with(1, "sgt 1000"));

    const [handshake, ...commands] = exchanges("ai");
    const red = await host.visit();
    expect(await ask(red, handshake.sent, 2)).toBe(handshake.answers.join("\n"));
    const blue = await host.join("blue");
    await face(red, gui, 0, 3);
    await ask(admin, "/tp 0 4 5\n/tp 1 1 6", 2);
    await drain(gui);
    for (const [index, { sent, answers }] of commands.entries()) {
      const reply = await ask(red, sent);
      if (index === 0) await ask(blue, "Broadcast hello there");
      const rest = await lines(red, answers.length - 1);
      expect([reply, ...rest]).toEqual(answers.map((line) => unmirror(line).replace("food 10", "food 9")));
    }
    blue.socket.destroy();

    const ours = (await gui.until("pdi #1\n")).trimEnd().split("\n");
    const theirs = seen.slice(seen.indexOf("pbc #1 hello there")).map((line) => line.trimEnd());
    // The order and number of these two differ, and meals and refills are off here.
    const story = (events: string[]) => events.filter((line) => !/^(pin|bct)/.test(line));
    expect(story(ours)).toEqual(story(theirs));
    const ownTile = (events: string[]) => events.filter((line) => line.startsWith("bct 4 5 "));
    expect(ownTile(ours)).toEqual([...ownTile(theirs), "bct 4 5 1 0 1 0 0 0 0"]);
  });

  test("gui-requests: the same answers, but for the listed deviations", async () => {
    const host = await hostZappy();
    const admin = await host.admin();
    const gui = await host.gui();
    await host.join("red");
    await face(await host.join("red"), gui, 1, 4);
    await layOut(admin, ["bct 3 4 1 1 0 0 0 0 0"]);
    await ask(admin, "/tp 1 6 8\n/set_freq 10", 2);
    await drain(gui);
    const deviations = { "sst 20": ["sst 20", "sgt 20"], "bct 99 0": ["sbp"], "ppo #77": ["sbp"] };
    for (const { sent, answers } of exchanges("gui-requests")) {
      const expected = deviations[sent] ?? answers;
      expect(await ask(gui, sent, expected.length)).toBe(expected.join("\n"));
    }
  });

  test("gui-events: our GUI client follows the other server", () => {
    const mirror = new Mirror();
    for (const line of received("gui-events")) mirror.read(line);
    const { floor, ...rest } = mirror.spectacle();
    expect(rest).toEqual({
      width: 10,
      height: 10,
      players: [[0, 0, 3, 5, 3, 2, 7, 1]],
      eggs: [
        [-1, 0, 3, 1],
        [-1, 4, 4, 1],
        [0, 4, 5, 1],
      ],
      rituals: [],
      winner: null,
    });
    expect([floor.split(",")[9], floor.split(",")[59], mirror.teams]).toEqual(["fl3m", "l3", ["red", "blue"]]);
  });
});
