// Whether `sky host zappy` keeps its pace under load, as a GUI sees it, while it writes its replay.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { connect, type Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { LineSplitter } from "../../src/base/lines.ts";
import { packagePath } from "../../src/base/package.ts";
import type { Report } from "../measure.ts";

const CLIENTS: number = 200;
const FREQUENCY: number = 1000;
const SECONDS: number = 10;
const MEAL_UNITS: number = 126;
/** Each takes 7 units. */
const CHORES: readonly string[] = ["Forward", "Look", "Take food", "Left", "Forward", "Look", "Set food", "Right"];

interface Tally {
  replies: number;
  lost: number;
  /** When the GUI heard of each meal of player 0, who does nothing else. */
  meals: number[];
}

function dial(port: number, onLine: (line: string) => void): Socket {
  const lines = new LineSplitter({ maxBytes: 1 << 20, encoding: "latin1", onLine, onOverflow(): void {} });
  return connect({ port, host: "127.0.0.1", noDelay: true })
    .on("error", () => {})
    .on("data", (bytes: Buffer) => lines.push(bytes));
}

/** Keeps its queue full. */
function busyClient(port: number, index: number, broadcastEvery: number, tally: Tally): Socket {
  let sent = index;
  let owed = 0;
  let heard = 0;
  const socket = dial(port, (line) => {
    if (++heard === 3) owed = 10;
    if (heard <= 3 || line.startsWith("message")) return;
    tally.replies++;
    owed++;
  });
  socket.on("data", () => {
    let batch = "";
    for (; owed > 0; owed--)
      batch += `${++sent % broadcastEvery === 0 ? "Broadcast here" : CHORES[sent % CHORES.length]}\n`;
    if (batch !== "") socket.write(batch);
  });
  socket.write(index % 2 === 0 ? "red\n" : "blue\n");
  return socket.on("close", () => tally.lost++);
}

async function measure(report: Report, work: string, broadcastEvery: number): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "sky-bench-"));
  const flags = `-p 0 -x 30 -y 30 -n red blue -c ${CLIENTS} -f ${FREQUENCY} --password bench`.split(" ");
  const command = [packagePath("bin/sky.js"), "host", "zappy", ...flags];
  const server = spawn(process.execPath, command, { cwd: folder, stdio: ["ignore", "pipe", "ignore"] });
  const exited = once(server, "exit");
  const tally: Tally = { replies: 0, lost: 0, meals: [] };
  const sockets: Socket[] = [];
  try {
    const port = Number(/:(\d+)/.exec(String(await once(server.stdout, "data")))?.[1]);
    const gui = dial(port, (line) => {
      if (line.startsWith("pin #0 ")) tally.meals.push(performance.now());
      const born = /^pnw (#\d+)/.exec(line);
      if (born) gui.write(`/set_inventory ${born[1]} food 1000\n`);
    });
    gui.write("GRAPHIC\n/login bench\n");
    await sleep(200);
    const sleeper = dial(port, () => {});
    sleeper.write("red\n");
    sockets.push(gui, sleeper);
    while (tally.meals.length === 0) await sleep(10);
    for (let index = 0; index < CLIENTS; index++) sockets.push(busyClient(port, index, broadcastEvery, tally));
    await sleep(2000);
    [tally.replies, tally.meals] = [0, []];
    await sleep(SECONDS * 1000);
    const { meals, replies, lost } = tally;
    const value = ((meals.at(-1) ?? Number.NaN) - (meals[0] ?? Number.NaN)) / (meals.length - 1) / MEAL_UNITS;
    const reference = 1000 / FREQUENCY;
    report.ratio({ work, value, beside: "the schedule", reference, unit: "ms a unit", atLeast: 0.99, atMost: 1.01 });
    const [drift, rate] = [((value / reference - 1) * 100).toFixed(2), Math.round(replies / SECONDS)];
    const most = Math.round((CLIENTS * FREQUENCY) / 7);
    report.note(`  drift ${drift}%, with ${rate} commands a second of ${most} possible, and ${lost} clients lost`);
  } finally {
    for (const socket of sockets) socket.destroy();
    server.kill("SIGINT");
    await exited;
    rmSync(folder, { recursive: true, force: true });
  }
}

export default async function zappy(report: Report): Promise<void> {
  await measure(report, `${CLIENTS} busy clients and a GUI on 30×30 at -f ${FREQUENCY}`, Infinity);
  await measure(report, "the same with a broadcast in every 20 commands", 20);
}
