import type { Socket } from "node:net";
import { createRandom, type HostContext, type HostedGame } from "sky-arena/game";
import { type LineConnection, startTicker, type Ticker } from "sky-arena/host";
import type { ZappyGame } from "../game-type.ts";
import { type Options, teamName } from "../options.ts";
import type { State } from "../play.ts";
import { toWire } from "../rules/lines.ts";
import { type Order, obey } from "../rules/orders.ts";
import type { Dice, World } from "../rules/types.ts";
import { forgetNews } from "../rules/world.ts";
import { AdminSession, isAdminLine } from "./admin.ts";
import type { AdminDesk } from "./admin-commands.ts";
import { teamNamed } from "./arguments.ts";
import { answerGui, greeting, type Reply } from "./gui.ts";
import { makeGuiText } from "./gui-dialect.ts";
import type { HostSettings } from "./host-flags.ts";
import { type Client, handshakeWord, Players, welcome } from "./players.ts";
import { ServerLog } from "./server-log.ts";

/** A reply of this many lines costs the asker as much of its rate as one more request. */
const LINES_PER_REQUEST: number = 4;
/** Many GUIs ask for every tile and player in every frame, and none of that goes into the replay. */
const GUI_LINES_PER_SECOND: number = 50_000;
const NOT_READING: string = "was dropped: it left more output unread than --max-unsent allows.";

/** A hosted game with its clock, and the three kinds of client on its one port. */
export class ZappyServer implements AdminDesk {
  frequency: number;
  readonly quit: () => void;
  readonly #rules: ZappyGame;
  readonly #context: HostContext;
  readonly #settings: HostSettings;
  readonly #log: ServerLog;
  readonly #players: Players;
  readonly #guis: Set<LineConnection> = new Set();
  /** The connections that are not players. */
  readonly #visitors: Set<LineConnection> = new Set();
  readonly #diceAfterVictory: Dice = createRandom("after victory");
  #game: HostedGame<Options, State, Order>;
  #ticker: Ticker | undefined;
  #paused: boolean = false;
  #closed: boolean = false;

  constructor(rules: ZappyGame, context: HostContext, settings: HostSettings, quit: () => void) {
    this.#rules = rules;
    this.#context = context;
    this.#settings = settings;
    this.quit = quit;
    this.frequency = settings.options.frequency;
    this.#log = new ServerLog(context);
    this.#players = new Players(this);
    this.#game = this.#openGame();
    this.#setClock();
  }

  get world(): World {
    return this.#game.step.state.private;
  }

  accept(socket: Socket): void {
    const { password, maxUnsentBytes, dialect } = this.#settings;
    const admin = new AdminSession({
      desk: this,
      password: password && toWire(password),
      log: (text) => this.#log.note(text),
    });
    const client = welcome(socket, { maxUnsentBytes }, (_, line) => {
      if (isAdminLine(line)) admin.answer(line, connection, reply);
      else if (this.#guis.has(connection)) answerGui(this, line, reply);
      else this.#handshake(client, handshakeWord(line), reply);
    });
    const { connection } = client;
    const reply: Reply = (lines) => {
      connection.send(makeGuiText(lines, dialect));
      connection.charge(Math.floor(lines.length / LINES_PER_REQUEST));
    };
    this.#visitors.add(connection);
    client.gone = (reason) => {
      if (reason === "not-reading") this.#log.note(`A client ${NOT_READING}`);
      this.#visitors.delete(connection);
      this.#guis.delete(connection);
    };
    if (this.#closed) connection.close();
  }

  order(order: Order): void {
    if (this.#game.step.status === "complete") {
      // The replay ended with the victory, but an admin may still change the world that is left.
      forgetNews(this.world);
      obey(this.world, order, this.#diceAfterVictory);
      this.#relay();
    } else {
      this.#game.order(order);
      this.#stepped();
    }
  }

  noteLimit(team: number, sentence: string): void {
    this.#log.note(`${teamName(this.#settings.options, team)}: ${sentence}`);
  }

  sendPlayers(line: string): void {
    this.#players.sendAll(`${line}\n`);
  }

  sendGuis(lines: readonly string[]): void {
    const text = makeGuiText(lines, this.#settings.dialect);
    for (const gui of this.#guis) gui.send(text);
  }

  setFrequency(frequency: number): void {
    if (frequency !== this.frequency) this.#ticker?.setSeconds(1 / frequency);
    this.frequency = frequency;
    this.sendGuis([`sgt ${frequency}`]);
  }

  setPaused(paused: boolean): void {
    this.#paused = paused;
    this.#setClock();
  }

  setLogOutput(name: string): boolean {
    return this.#log.redirect(name);
  }

  /** Each game has a replay of its own. */
  restart(): void {
    this.order(["wipe"]);
    const { nextPlayer, nextEgg, noFood, noRefill } = this.world;
    this.#game.close();
    this.#game = this.#openGame();
    this.order(["succeed", nextPlayer, nextEgg]);
    this.order(["switch", "noFood", noFood]);
    this.order(["switch", "noRefill", noRefill]);
    this.#setClock();
  }

  close(): void {
    this.#closed = true;
    this.#setClock();
    this.#players.close();
    for (const visitor of this.#visitors) visitor.close();
    this.#log.close();
    this.#game.close();
  }

  #openGame(): HostedGame<Options, State, Order> {
    const options = { ...this.#settings.options, frequency: this.frequency };
    const game = this.#context.openGame(this.#rules, { options, names: options.teams });
    this.#log.write(`The replay is in ${game.folder}`);
    return game;
  }

  #handshake(client: Client, word: string, reply: Reply): void {
    if (word === "GRAPHIC") {
      this.#guis.add(client.connection);
      client.connection.setLinesPerSecond(GUI_LINES_PER_SECOND);
      reply(greeting(this));
      return;
    }
    const player = this.#players.join(client, teamNamed(this.world, word));
    if (!player) return;
    this.#visitors.delete(client.connection);
    const { gone } = client;
    client.gone = (reason) => {
      if (reason === "not-reading") this.#log.note(`Player ${player.id} ${NOT_READING}`);
      gone?.(reason);
    };
    this.#log.note(`Player ${player.id} joins ${teamName(this.#settings.options, player.team)}.`);
  }

  #setClock(): void {
    if (this.#paused || this.#closed || this.world.winner !== null) {
      this.#ticker?.stop();
      this.#ticker = undefined;
    } else {
      this.#ticker ??= startTicker(1 / this.frequency, () => {
        this.#game.tick();
        this.#stepped();
      });
    }
  }

  #stepped(): void {
    this.#relay();
    const { winner, time } = this.world;
    if (winner === null) return;
    this.#log.write(`${teamName(this.#settings.options, winner)} wins after ${time} time units.`);
    this.#setClock();
    this.#game.close();
  }

  #relay(): void {
    const { events } = this.world;
    this.#players.relay(({ id }) => this.#log.note(`Player ${id} dies.`));
    if (events.length > 0 && this.#guis.size > 0) this.sendGuis(events);
  }
}
