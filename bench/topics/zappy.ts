// Whether `sky host zappy` keeps its pace under load, as a GUI sees it, while it writes its replay.
import { connect, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { LineSplitter } from "../../src/base/lines.ts";
import { type Load, measureDrift } from "../drift.ts";
import type { Report } from "../measure.ts";

const CLIENTS: number = 200;
const FREQUENCY: number = 1000;
const MEAL_UNITS: number = 126;
/** Each takes 7 units. */
const CHORES: readonly string[] = ["Forward", "Look", "Take food", "Left", "Forward", "Look", "Set food", "Right"];

function dial(port: number, onLine: (line: string) => void): Socket {
  const lines = new LineSplitter({ maxBytes: 1 << 20, encoding: "latin1", onLine, onOverflow(): void {} });
  return connect({ port, host: "127.0.0.1", noDelay: true })
    .on("error", () => {})
    .on("data", (bytes: Buffer) => lines.push(bytes));
}

/** Players that keep their queues full, and a GUI that feeds them. A beat is a meal of player 0, who does nothing else. */
class Crowd implements Load {
  readonly beats: number[] = [];
  commands: number = 0;
  lost: number = 0;
  readonly #sockets: Socket[] = [];
  readonly #broadcastEvery: number;

  constructor(broadcastEvery: number) {
    this.#broadcastEvery = broadcastEvery;
  }

  async join(port: number): Promise<void> {
    const gui = dial(port, (line) => {
      if (line.startsWith("pin #0 ")) this.beats.push(performance.now());
      if (line.startsWith("pdi ")) this.lost++;
      const born = /^pnw (#\d+)/.exec(line);
      if (born) gui.write(`/set_inventory ${born[1]} food 1000\n`);
    });
    gui.write("GRAPHIC\n/login bench\n");
    await sleep(200);
    const sleeper = dial(port, () => {});
    sleeper.write("red\n");
    this.#sockets.push(gui, sleeper);
    while (this.beats.length === 0) await sleep(10);
    for (let index = 0; index < CLIENTS; index++) this.#sockets.push(this.#busyClient(port, index));
  }

  leave(): void {
    for (const socket of this.#sockets) socket.destroy();
  }

  #busyClient(port: number, index: number): Socket {
    let sent = index;
    let owed = 0;
    let heard = 0;
    const socket = dial(port, (line) => {
      if (++heard === 3) owed = 10;
      if (heard <= 3 || line.startsWith("message")) return;
      this.commands++;
      owed++;
    });
    socket.on("data", () => {
      let batch = "";
      for (; owed > 0; owed--)
        batch += `${++sent % this.#broadcastEvery === 0 ? "Broadcast here" : CHORES[sent % CHORES.length]}\n`;
      if (batch !== "") socket.write(batch);
    });
    socket.write(index % 2 === 0 ? "red\n" : "blue\n");
    return socket;
  }
}

async function measure(report: Report, work: string, broadcastEvery: number): Promise<void> {
  const args = `zappy -p 0 -x 30 -y 30 -n red blue -c ${CLIENTS} -f ${FREQUENCY} --password bench`.split(" ");
  const load = new Crowd(broadcastEvery);
  await measureDrift(report, { work, args, load, beatMs: (MEAL_UNITS * 1000) / FREQUENCY });
  report.note(`  of ${Math.round((CLIENTS * FREQUENCY) / 7)} possible, and ${load.lost} clients lost`);
}

export default async function zappy(report: Report): Promise<void> {
  await measure(report, `${CLIENTS} busy clients and a GUI on 30×30 at -f ${FREQUENCY}`, Infinity);
  await measure(report, "the same with a broadcast in every 20 commands", 20);
}
