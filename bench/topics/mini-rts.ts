// Whether `sky host mini-rts` keeps its pace with a full room, as a client sees it.
import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { LineSplitter } from "../../src/base/lines.ts";
import { type Load, measureDrift } from "../drift.ts";
import type { Report } from "../measure.ts";

const PLAYERS: number = 16;
const MILLIS: number = 10;
const SIDE: number = 256;

interface Unit {
  id: number;
  x: number;
  y: number;
}

/** Plays every seat from what the first one hears: each tick, each unit mines if its army is to grow, or else moves. */
class Players implements Load {
  readonly beats: number[] = [];
  commands: number = 0;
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
      this.commands++;
    } else if (line[0] === "u" || line[0] === "p") {
      const [, name = "a", id, x, y] = /^(?:u|p1;)(\w) (?:1,)?(\d+) (\d+) (\d+)/.exec(line) ?? [];
      const unit = { id: Number(id), x: Number(x), y: Number(y) };
      this.#units.set(unit.id, unit);
      this.#armies[name.charCodeAt(0) - 97]?.push(unit);
    }
  }

  #tick(): void {
    this.beats.push(performance.now());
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

function measure(report: Report, work: string, config: string, armySize: number): Promise<void> {
  const files = { config: `millis ${MILLIS} ${config}` };
  const args = ["mini-rts", "0", "config"];
  return measureDrift(report, { work, args, files, load: new Players(armySize), beatMs: MILLIS });
}

export default async function miniRts(report: Report): Promise<void> {
  await measure(report, `${PLAYERS} players on the default board`, "", 1);
  await measure(report, `${PLAYERS} players with 25 units each`, "startResources 10000 resourceHp 10", 25);
}
