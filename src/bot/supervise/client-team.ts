import type { Socket } from "node:net";
import type { Conversation, RealTimeProtocol, RealTimeServer } from "../../game/protocol.ts";
import type { Program } from "../../sandbox/program.ts";
import { CallClock } from "./clock.ts";
import { howItEnded } from "./exit-verdict.ts";
import type { Occupant, OccupantReports } from "./occupant.ts";
import { type BotSetUp, type StartedProgram, startProgram } from "./start-program.ts";
import { TeamMeter } from "./team-meter.ts";

/** Seconds on the fair clock that a program may take from closing its last connection to its exit. */
const EXIT_GRACE: number = 0.5;

/** The programs of a seat that speaks a real-time protocol. They talk to the game's server, and Sky asks them nothing. */
export class ClientTeam implements Occupant {
  readonly unasked: boolean = true;
  readonly relayed: boolean = true;
  readonly meter: TeamMeter = new TeamMeter();
  layers: readonly string[] | undefined;
  readonly #setUp: BotSetUp<RealTimeProtocol>;
  readonly #server: () => RealTimeServer;
  readonly #programs: Set<Program> = this.meter.running;
  readonly #sockets: Set<Socket> = new Set();
  /** One for each program that is starting or running. */
  readonly #lives: Set<Promise<void>> = new Set();
  /** The running programs that have closed all their connections, each with the clock of its grace. */
  readonly #hungUp: Map<Program, CallClock> = new Map();
  #reports: OccupantReports | undefined;
  #first: StartedProgram | undefined;
  #joined: boolean = false;
  #cpuAtJoin: number = 0;
  #sentOnClosedSockets: number = 0;
  #closed: boolean = false;
  #defeated: boolean = false;
  #killed: boolean = false;
  #peakMemory: number = 0;

  constructor(setUp: BotSetUp<RealTimeProtocol>, server: () => RealTimeServer) {
    this.#setUp = setUp;
    this.#server = server;
  }

  get joinAdvice(): string | undefined {
    return this.#first?.joinAdvice();
  }

  get cpuTime(): number {
    return this.#joined ? this.meter.counters().cpu - this.#cpuAtJoin : 0;
  }

  /** Everything that the game has sent to its programs so far. */
  get sentBytes(): number {
    return [...this.#sockets].reduce((sum, socket) => sum + socket.bytesWritten, this.#sentOnClosedSockets);
  }

  /** It takes milliseconds to find out. */
  unreadBytes(): number {
    return [...this.#programs].reduce((sum, program) => sum + program.unreadNetworkBytes(), 0);
  }

  /** Of its largest program, since the limit holds for each. */
  get peakMemory(): number {
    return this.#peakMemory;
  }

  get clients(): number {
    return this.#lives.size;
  }

  /**
   * For a team that is defeated: whether a program has just disconnected, and may be about to exit. From now on it
   * takes no connections, so that the wait has an end.
   */
  awaitsExit(): boolean {
    this.#defeated = true;
    return !this.#closed && this.#hungUp.size > 0;
  }

  async start(reports: OccupantReports): Promise<Conversation> {
    this.#reports = reports;
    this.#first = await this.#add(reports);
    return {
      exitSeconds: this.#setUp.protocol.exitSeconds,
      initBot: () => void (this.#joined && reports.ready()),
      getMove: () => {},
      gameOver: () => {
        this.#closed = true;
        return undefined;
      },
    };
  }

  ready(): void {
    if (!this.#joined) this.#cpuAtJoin = this.meter.counters().cpu;
    this.#joined = true;
    this.#reports?.ready();
  }

  startClient(): void {
    const reports = this.#reports;
    if (reports && !this.#closed) this.#add(reports).catch(reports.broke);
  }

  terminate(): void {
    for (const program of this.#programs) program.terminate();
  }

  kill(): void {
    this.#closed = true;
    this.#killed = true;
    for (const program of this.#programs) program.kill();
  }

  ended(): Promise<unknown> {
    return Promise.all(this.#lives);
  }

  /** Settles once the program has started. */
  #add(reports: OccupantReports): Promise<StartedProgram> {
    const { seat } = this.#setUp.info;
    const starting = startProgram(this.#setUp);
    const life: Promise<void> = starting
      .then(async ({ program, ended }) => {
        this.#admit(program, reports);
        const { exit, verdict } = await ended;
        this.meter.remove(program);
        this.#endGrace(program);
        this.#lives.delete(life);
        this.#peakMemory = Math.max(this.#peakMemory, program.peakMemory);
        if (exit.failure) throw exit.failure;
        if (this.#closed) return;
        const expected =
          verdict.reason === "crashed" && this.#joined && this.#server().expectsExit?.(seat, exit.code === 0);
        if (!expected) reports.disqualify(verdict);
        else if (exit.code !== 0) this.#setUp.journal.add("sky", `A program ended: ${howItEnded(exit)}`);
      })
      .catch((error) => {
        this.#lives.delete(life);
        reports.broke(error);
      });
    this.#lives.add(life);
    return starting;
  }

  #admit(program: Program, reports: OccupantReports): void {
    this.layers = program.layers;
    this.#programs.add(program);
    if (this.#killed) program.kill();
    const sockets = new Set<Socket>();
    for (const port of Object.keys(this.#setUp.protocol.network.serve)) {
      program.network?.onConnection(port, (socket) => {
        try {
          if (this.#closed || this.#defeated) socket.destroy();
          else {
            this.#follow(program, sockets, socket);
            this.#server().accept(socket, this.#setUp.info.seat, port);
          }
        } catch (error) {
          reports.broke(error);
        }
      });
    }
  }

  /** Listens before the server does, so that a disconnection is known here by the time that the game hears of it. */
  #follow(program: Program, sockets: Set<Socket>, socket: Socket): void {
    sockets.add(socket);
    this.#sockets.add(socket);
    socket.once("close", () => {
      this.#sockets.delete(socket);
      this.#sentOnClosedSockets += socket.bytesWritten;
    });
    const lost = (): void => {
      if (!sockets.delete(socket) || sockets.size > 0 || !this.#programs.has(program)) return;
      this.#endGrace(program);
      const clock = new CallClock(program, () => this.#endGrace(program));
      this.#hungUp.set(program, clock);
      clock.start("fair", EXIT_GRACE, false);
      clock.waitsForSky();
    };
    for (const event of ["end", "error", "close"]) socket.on(event, lost);
  }

  #endGrace(program: Program): void {
    this.#hungUp.get(program)?.close();
    this.#hungUp.delete(program);
  }
}
