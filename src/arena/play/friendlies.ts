import { randomInt } from "node:crypto";
import { InputError, messageOf } from "../../base/errors.ts";
import { distinctNames } from "../../bot/find/names.ts";
import type { Game } from "../../game/game.ts";
import { GameRun } from "../../game/game-run.ts";
import { SessionError } from "../../game/sessions/session-error.ts";
import { LINGER_SECONDS } from "../../game/sessions/sessions.ts";
import { checkSeats } from "../../game/set-up.ts";
import { loadProtocol } from "../../match/games/protocols.ts";
import type { ArenaGame } from "../config/config.ts";
import type { Contest } from "../contest.ts";
import { participantOf } from "../ladder/ladder.ts";
import { Refusal } from "../refusal.ts";
import { type Bot, isHealthy } from "../store/bots.ts";
import type { User } from "../store/users.ts";
import { Friendly } from "./friendly.ts";

/** Whether a spectator may see more than a player. That is ruled out only if both see just the public state. */
const isFogged = ({ view, spectate, hiddenScores }: Game): boolean => Boolean(view || spectate || hiddenScores);

export interface Challenge {
  against: number[];
  /** Default: any. */
  seat?: number | undefined;
}

interface Entry {
  friendly: Friendly;
  versions: number[];
  done: Promise<void>;
}

/** The games of people against bots. They are recorded, and not rated. */
export class Friendlies {
  readonly #contest: Contest;
  readonly #entries: Map<string, Entry> = new Map();
  readonly #onChange: (id: string, change: "changed" | "freed") => void;

  constructor(contest: Contest, onChange: (id: string, change: "changed" | "freed") => void) {
    this.#contest = contest;
    this.#onChange = onChange;
  }

  get busyVersions(): number[] {
    return [...this.#entries.values()].flatMap(({ versions }) => versions);
  }

  find(id: string): Friendly | undefined {
    return this.#entries.get(id)?.friendly;
  }

  all(): Friendly[] {
    return [...this.#entries.values()].map(({ friendly }) => friendly);
  }

  /** A person has one game at a time, so a new game ends the previous one. */
  async create(
    user: User,
    game: ArenaGame,
    { against, seat = randomInt(against.length + 1) }: Challenge,
  ): Promise<string> {
    const contest = this.#contest;
    checkSeats(game.game, against.length + 1);
    if (seat > against.length) throw new InputError(`The seat must be from 0 to ${against.length}.`);
    const bots = against.map((id) => this.#opponent(game, id));
    const specs = bots.map((bot) => contest.specOf(bot));
    const versions = bots.map((bot) => contest.activeVersion(bot).id);
    for (const { name, protocol } of specs) {
      if ((await loadProtocol(game.game, protocol)).pace === "lockstep") continue;
      throw new InputError(`${name} plays in real time, and would not wait for your moves.`);
    }
    const plan = contest.planOf(game);
    // Options that suit the ladder may not suit this many seats.
    if (!game.game.refereeProgram) new GameRun(game.game, plan.options, against.length + 1, plan.seed);
    this.#makeRoom(user);
    const [name, ...botNames] = distinctNames([user.name, ...specs.map((spec) => spec.name)]) as [string, ...string[]];
    const participants = bots
      .map((bot, index) => participantOf(bot, botNames[index] as string))
      .toSpliced(seat, 0, { name, bot_id: null, version: null, user_id: user.id });
    const match = contest.store.matches.begin(game.name, "friendly", participants, isFogged(game.game));
    const onChange = (): void => this.#onChange(friendly.id, "changed");
    const setUp = { game: game.game, plan, bots: specs, user: name, seat, match, onChange };
    const friendly: Friendly = new Friendly(
      setUp,
      participants.map((participant) => participant.name),
    );
    this.#entries.set(friendly.id, { friendly, versions, done: this.#play(friendly, match) });
    return friendly.id;
  }

  /** Settles once its bots are gone. */
  async end(id: string): Promise<void> {
    const entry = this.#entries.get(id);
    entry?.friendly.abandon();
    await entry?.done;
  }

  async endAll(): Promise<void> {
    await Promise.all([...this.#entries.keys()].map((id) => this.end(id)));
  }

  #opponent(game: ArenaGame, id: number): Bot {
    const bot = this.#contest.store.bots.find(id);
    if (bot?.game === game.name && isHealthy(bot)) return bot;
    throw new Refusal("bot_not_found", `There is no bot ${id} on the ${game.name} ladder.`);
  }

  #makeRoom(user: User): void {
    const playing = this.all().filter(({ complete, abandoned }) => !complete && !abandoned);
    const others = playing.filter((friendly) => friendly.user !== user.name);
    const { quotas } = this.#contest.config;
    if (others.length >= quotas.friendlies) {
      const idlest = others.reduce((a, b) => (b.idleSeconds > a.idleSeconds ? b : a));
      if (idlest.idleSeconds <= quotas["friendly-idle"]) {
        throw new SessionError(
          "too_many_sessions",
          "Too many people are playing against bots right now. Try again soon.",
        );
      }
      idlest.abandon(
        "The game was ended because you had not moved for a long time and someone else was waiting to play.",
      );
    }
    for (const friendly of playing) if (friendly.user === user.name) friendly.abandon();
  }

  async #play(friendly: Friendly, match: number): Promise<void> {
    const { store } = this.#contest;
    const report = (error: unknown): undefined =>
      void this.#contest.notice(`The game of ${friendly.user} against bots failed: ${messageOf(error)}`);
    const summary = await friendly.play({ folder: store.folderOf("matches", match) }).catch(report);
    try {
      if (summary) store.matches.finish(match, summary);
      else await store.abandonMatch(match);
      await this.#contest.trimMatches();
    } catch (error) {
      report(error);
    }
    friendly.conclude(summary);
    this.#onChange(friendly.id, "changed");
    setTimeout(() => {
      this.#entries.delete(friendly.id);
      this.#onChange(friendly.id, "freed");
    }, LINGER_SECONDS * 1000).unref();
  }
}
