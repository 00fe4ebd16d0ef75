// Whether `sky host mini-rts` keeps its pace with a full room, as a client sees it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { connect, type Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { LineSplitter } from "../../src/base/lines.ts";
import { packagePath } from "../../src/base/package.ts";
import type { Report } from "../measure.ts";

const PLAYERS: number = 16;
const MILLIS: number = 10;
const SECONDS: number = 10;
const SIDE: number = 256;

interface Unit {
  id: number;
  x: number;
  y: number;
}

/** Plays every seat from what the first one hears: each tick, each unit mines if its army is to grow, or else moves. */
class Players {
  readonly tickTimes: number[] = [];
  moves: number = 0;
  readonly #sockets: Socket[] = [];
  readonly #armies: Unit[][] = Array.from({ length: PLAYERS }, () => []);
  readonly #units: Map<number, Unit> = new Map();
  readonly #armySize: number;

  constructor(armySize: number) {
    this.#armySize = armySize;
  }

  async join(port: number): Promise<void> {
    const lines = new LineSplitter({ maxBytes: 1 << 22, onLine: (line) => this.#hear(line), onOverflow(): void {} });
    for (let seat = 0; seat < PLAYERS; seat++) {
      const socket = connect({ port, host: "127.0.0.1", noDelay: true }).on("error", () => {});
      await once(socket, "data");
      socket.write(`n${String.fromCharCode(97 + seat)}\nj\n`);
      if (seat === 0) socket.on("data", (bytes: Buffer) => lines.push(bytes));
      await once(socket, "data");
      this.#sockets.push(socket.resume());
    }
  }

  leave(): void {
    for (const socket of this.#sockets) socket.destroy();
  }

  #hear(line: string): void {
    if (line === "t") this.#tick();
    else if (line[0] === "m") {
      const [id = 0, x, y] = line.slice(1).split(" ").map(Number);
      Object.assign(this.#units.get(id) as Unit, { x, y });
      this.moves++;
    } else if (line[0] === "u" || line[0] === "p") {
      const [, name = "a", id, x, y] = /^(?:u|p1;)(\w) (?:1,)?(\d+) (\d+) (\d+)/.exec(line) ?? [];
      const unit = { id: Number(id), x: Number(x), y: Number(y) };
      this.#units.set(unit.id, unit);
      this.#armies[name.charCodeAt(0) - 97]?.push(unit);
    }
  }

  #tick(): void {
    this.tickTimes.push(performance.now());
    for (const [seat, army] of this.#armies.entries()) {
      const orders = army.map(({ id, x, y }, index) => {
        const near = (at: number): number => Math.min(SIDE - 1, Math.abs(at + (Math.random() < 0.5 ? -1 : 1)));
        const move = Math.random() < 0.5 ? `m${id} ${near(x)} ${y}\n` : `m${id} ${x} ${near(y)}\n`;
        return index === 0 && army.length < this.#armySize ? `d${id}\n${move}` : move;
      });
      this.#sockets[seat]?.write(orders.join(""));
    }
  }
}

/** From the promptest tick of the first tenth to that of the last, so that one late delivery is not taken for drift. */
function tickLength(times: readonly number[]): number {
  const lateness = times.map((time, index) => time - index * MILLIS);
  const tenth = Math.ceil(times.length / 10);
  const lost = Math.min(...lateness.slice(-tenth)) - Math.min(...lateness.slice(0, tenth));
  return MILLIS + lost / (times.length - tenth);
}

async function measure(report: Report, work: string, config: string, armySize: number): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "sky-bench-"));
  writeFileSync(join(folder, "config"), `millis ${MILLIS} ${config}`);
  const command = [packagePath("bin/sky.js"), "host", "mini-rts", "0", "config"];
  const server = spawn(process.execPath, command, { cwd: folder, stdio: ["ignore", "pipe", "inherit"] });
  const exited = once(server, "exit");
  const players = new Players(armySize);
  try {
    const [greeting] = await once(server.stdout, "data");
    await players.join(Number(/:(\d+)/.exec(String(greeting))?.[1]));
    await sleep(2000);
    const [first, movesBefore] = [players.tickTimes.length, players.moves];
    await sleep(SECONDS * 1000);
    const value = tickLength(players.tickTimes.slice(first));
    report.ratio({
      work,
      value,
      beside: "the schedule",
      reference: MILLIS,
      unit: "ms a tick",
      atLeast: 0.99,
      atMost: 1.01,
    });
    const drift = ((value / MILLIS - 1) * 100).toFixed(2);
    report.note(`  drift ${drift}%, with ${Math.round((players.moves - movesBefore) / SECONDS)} moves a second`);
  } finally {
    players.leave();
    server.kill("SIGINT");
    await exited;
    rmSync(folder, { recursive: true, force: true });
  }
}

export default async function miniRts(report: Report): Promise<void> {
  await measure(report, `${PLAYERS} players on the default board`, "", 1);
  await measure(report, `${PLAYERS} players with 25 units each`, "startResources 10000 resourceHp 10", 25);
}
