import { messageOf } from "../../base/errors.ts";
import { SessionError } from "../../game/sessions/session-error.ts";
import type { SessionInfo } from "../../game/sessions/session-view.ts";
import { Sessions } from "../../game/sessions/sessions.ts";
import { Broadcast } from "../../viewer/live/broadcast.ts";
import type { TableView } from "../api.ts";
import type { Contest } from "../contest.ts";
import type { User } from "../store/users.ts";
import { type Challenge, Friendlies } from "./friendlies.ts";
import type { Friendly } from "./friendly.ts";

export interface TableRequest extends Partial<Challenge> {
  game: string;
  options?: unknown;
  listed: boolean;
}

/** Where people play: sessions among themselves and friendlies against bots, behind the same calls. */
export class Tables {
  readonly friendlies: Friendlies;
  readonly #contest: Contest;
  readonly #sessions: Sessions;
  /** Sessions that any user may find. The others are known only by their id. */
  readonly #listed: Set<string> = new Set();
  /** By session and then by user, since each has a view of their own. */
  readonly #feeds: Map<string, Map<string, Broadcast>> = new Map();

  constructor(contest: Contest) {
    this.#contest = contest;
    const onChange = (id: string, change: "changed" | "freed"): void => this.#publish(id, change);
    const onError = (error: unknown): void => contest.notice(`A session failed: ${messageOf(error)}`);
    this.#sessions = new Sessions({ onChange, onError });
    this.friendlies = new Friendlies(contest, onChange);
    const closed = this.#closedGames();
    for (const { name, game } of contest.config.games.values())
      if (!closed.includes(name)) this.#sessions.register(game);
  }

  offers(game: string): boolean {
    return this.#sessions.games().some(({ name }) => name === game);
  }

  /** Registers one of the arena's games for sessions, or unregisters it. */
  offer(name: string, isOffered: boolean): void {
    const { game } = this.#contest.game(name);
    if (isOffered) this.#sessions.register(game);
    else this.#sessions.unregister(game.name);
    const others = this.#closedGames().filter((other) => other !== game.name);
    this.#contest.store.database.set("closed to sessions", isOffered ? others : [...others, game.name]);
  }

  /** The user's own, and listed ones that wait for players. */
  list({ name }: User): SessionInfo[] {
    const isOpen = ({ id, status }: SessionInfo): boolean => status === "initialized" && this.#listed.has(id);
    const sessions = this.#sessions.list().filter((info) => isOpen(info) || info.players.includes(name));
    const friendlies = this.friendlies.all().flatMap((friendly) => (friendly.user === name ? friendly.info() : []));
    return [...friendlies, ...sessions].filter(({ status }) => status !== "complete");
  }

  async create(user: User, { game: name, options, against, seat, listed }: TableRequest): Promise<string> {
    const game = this.offers(name) ? this.#contest.game(name) : undefined;
    if (game && against) {
      if (options !== undefined)
        throw new SessionError("invalid_options", "Games against bots always use the arena's options");
      return this.friendlies.create(user, game, { against, seat });
    }
    if (game?.game.refereeProgram) {
      throw new SessionError(
        "invalid_game_name",
        `${name} runs as a referee program, so people can play it only against bots`,
      );
    }
    if (game) this.#requireRoom(user);
    const id = this.#sessions.create(user.name, name, options ?? game?.options);
    if (listed) this.#listed.add(id);
    return id;
  }

  join(id: string, user: User): void {
    const friendly = this.friendlies.find(id);
    if (friendly?.user === user.name) throw new SessionError("user_already_joined", "You have already joined");
    if (friendly) throw new SessionError("game_already_started", "The game has already started");
    this.#sessions.join(id, user.name);
  }

  async leave(id: string, user: User): Promise<void> {
    const friendly = this.#ownFriendly(id, user.name);
    if (!friendly) return this.#sessions.leave(id, user.name);
    if (friendly.complete) throw new SessionError("game_already_started", "The game is over");
    await this.friendlies.end(id);
  }

  start(id: string, user: User): void {
    if (this.#ownFriendly(id, user.name))
      throw new SessionError("game_already_started", "The game starts automatically");
    this.#sessions.start(id, user.name);
  }

  turn(id: string, user: User, move: unknown): void {
    const friendly = this.#ownFriendly(id, user.name);
    if (friendly) friendly.turn(move);
    else this.#sessions.turn(id, user.name, move);
  }

  view(id: string, user: string): TableView {
    const friendly = this.#ownFriendly(id, user);
    if (friendly) return friendly.view();
    return { ...this.#sessions.state(id, user), scene: this.#sessions.scene(id, user) ?? null, match: null };
  }

  /** Sends the user's view now and after every change, as `view` events, and `gone` once there is none. */
  feed(id: string, { name }: User): Broadcast {
    const view = this.view(id, name);
    const feeds = this.#feeds.get(id) ?? new Map<string, Broadcast>();
    const known = feeds.get(name);
    if (known) return known;
    const feed = new Broadcast();
    this.#feeds.set(id, feeds.set(name, feed));
    feed.send("view", view, view.status === "complete");
    return feed;
  }

  /** Ends the user's games, so that whoever takes the name next inherits no seat. */
  async dismiss({ name }: User): Promise<void> {
    for (const { id, players } of this.#sessions.list()) if (players.includes(name)) this.#sessions.discard(id);
    for (const { id, user } of this.friendlies.all()) if (user === name) await this.friendlies.end(id);
  }

  async endAll(): Promise<void> {
    this.#sessions.close();
    await this.friendlies.endAll();
  }

  #closedGames(): string[] {
    return this.#contest.store.database.setting<string[]>("closed to sessions") ?? [];
  }

  #requireRoom({ name }: User): void {
    const limit = this.#contest.config.quotas.sessions;
    const own = this.#sessions.list().filter(({ status, players }) => status !== "complete" && players.includes(name));
    if (own.length >= limit)
      throw new SessionError("too_many_sessions", `You are in ${limit} sessions; leave one first`);
  }

  #ownFriendly(id: string, user: string): Friendly | undefined {
    const friendly = this.friendlies.find(id);
    if (!friendly || friendly.user === user) return friendly;
    throw new SessionError("user_not_in_game", "You are not in this game");
  }

  #publish(id: string, change: "changed" | "freed"): void {
    const feeds = this.#feeds.get(id);
    for (const [user, feed] of feeds ?? []) {
      try {
        const view = this.view(id, user);
        feed.send("view", view, view.status === "complete");
      } catch (error) {
        if (!(error instanceof SessionError)) this.#contest.notice(`A session cannot be shown: ${messageOf(error)}`);
        feed.send("gone", {}, true);
        feeds?.delete(user);
      }
    }
    if (change === "changed") return;
    this.#feeds.delete(id);
    this.#listed.delete(id);
  }
}
