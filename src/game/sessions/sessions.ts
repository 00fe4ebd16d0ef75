import { didYouMean, excerpt } from "../../base/text.ts";
import type { Game } from "../game.ts";
import { freshSeed, type Seed } from "../random.ts";
import type { Scene } from "../scene.ts";
import { Session } from "./session.ts";
import { SessionError } from "./session-error.ts";
import { type GameRegistration, registrationOf, type SessionInfo, type SessionView } from "./session-view.ts";

export interface SessionsSettings {
  /** Called after each change to a session, and once more when it is freed. */
  onChange?(id: string, change: "changed" | "freed"): void;
  /** Receives errors that have no caller to be thrown to: a failure of a game's `finish`, or of `onChange`. */
  onError?(error: unknown): void;
  /** A session in which nothing changes for this long is freed. Reading it does not count. Default: 1800. */
  idleSeconds?: number;
  /** Default: 1000. */
  maxSessions?: number;
  /** Default: 128 random bits for each session. */
  newSeed?(): Seed;
}

interface Entry {
  session: Session;
  timer?: NodeJS.Timeout;
}

/** How long a complete session stays readable. */
export const LINGER_SECONDS: number = 5;

/**
 * Turn-based games among users, in memory. Users are plain names: whoever calls has checked their login.
 * A refused call throws a `SessionError`. A game that fails throws a `GameError`, and its session ends with no result.
 */
export class Sessions {
  readonly #games: Map<string, Game> = new Map();
  readonly #entries: Map<string, Entry> = new Map();
  readonly #settings: SessionsSettings;

  constructor(settings: SessionsSettings = {}) {
    this.#settings = settings;
  }

  register(game: Game): void {
    if (this.#games.has(game.name))
      throw new SessionError("game_already_registered", `${game.name} is already registered`);
    this.#games.set(game.name, game);
  }

  /** Its sessions in progress continue. */
  unregister(name: string): void {
    this.#games.delete(this.#game(name, "game_not_found").name);
  }

  game(name: string): GameRegistration {
    return registrationOf(this.#game(name, "game_not_found"));
  }

  games(): GameRegistration[] {
    return [...this.#games.values()].map(registrationOf);
  }

  /** Returns the id of a new session, with `user` as its only player. */
  create(user: string, name: string, options?: unknown): string {
    const game = this.#game(name, "invalid_game_name");
    const { maxSessions = 1000, newSeed = freshSeed } = this.#settings;
    if (this.#entries.size >= maxSessions) {
      throw new SessionError("too_many_sessions", `There are ${maxSessions} sessions already; try again later`);
    }
    const entry = { session: new Session(game, user, options, newSeed()) };
    this.#entries.set(entry.session.id, entry);
    this.#changed(entry);
    return entry.session.id;
  }

  join(id: string, user: string): void {
    this.#change(id, (session) => session.join(user));
  }

  leave(id: string, user: string): void {
    this.#change(id, (session) => session.leave(user));
  }

  start(id: string, user: string): void {
    this.#change(id, (session) => session.start(user));
  }

  turn(id: string, user: string, move: unknown): void {
    this.#change(id, (session) => session.turn(user, move));
  }

  state(id: string, user: string): SessionView {
    return this.#entry(id).session.state(user);
  }

  scene(id: string, user: string): Scene | undefined {
    return this.#entry(id).session.scene(user);
  }

  info(id: string): SessionInfo {
    return this.#entry(id).session.info();
  }

  list(): SessionInfo[] {
    return [...this.#entries.values()].map(({ session }) => session.info());
  }

  /** Frees a session now, whatever its state. */
  discard(id: string): void {
    this.#free(this.#entry(id));
  }

  /** Frees every session. */
  close(): void {
    for (const entry of this.#entries.values()) this.#free(entry);
  }

  #game(name: string, code: "game_not_found" | "invalid_game_name"): Game {
    const game = this.#games.get(name);
    if (game) return game;
    throw new SessionError(code, `There is no game "${excerpt(name)}".${didYouMean(name, this.#games.keys())}`);
  }

  #entry(id: string): Entry {
    const entry = this.#entries.get(id);
    if (entry) return entry;
    throw new SessionError("game_session_not_found", "There is no such session; it may have ended");
  }

  #change(id: string, call: (session: Session) => void): void {
    const entry = this.#entry(id);
    try {
      call(entry.session);
    } catch (error) {
      if (!(error instanceof SessionError) && entry.session.complete) this.#changed(entry);
      throw error;
    }
    this.#changed(entry);
  }

  #changed(entry: Entry): void {
    const seconds = entry.session.complete ? LINGER_SECONDS : (this.#settings.idleSeconds ?? 1800);
    clearTimeout(entry.timer);
    entry.timer = setTimeout(() => this.#free(entry), seconds * 1000).unref();
    this.#guarded(() => this.#settings.onChange?.(entry.session.id, "changed"));
  }

  #free({ session, timer }: Entry): void {
    clearTimeout(timer);
    this.#entries.delete(session.id);
    this.#guarded(() => session.finish());
    this.#guarded(() => this.#settings.onChange?.(session.id, "freed"));
  }

  #guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      (this.#settings.onError ?? console.error)(error);
    }
  }
}
