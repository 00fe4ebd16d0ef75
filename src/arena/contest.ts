import { existsSync, readdirSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../base/errors.ts";
import { cachePath, packagePath } from "../base/package.ts";
import { realPath } from "../base/paths.ts";
import { didYouMean, excerpt, foldSpelling } from "../base/text.ts";
import { languageOf } from "../bot/build/languages.ts";
import { describeBot } from "../bot/find/describe-bot.ts";
import { distinctNames } from "../bot/find/names.ts";
import type { BotSpec } from "../bot/spec.ts";
import { freshSeed } from "../game/random.ts";
import { hiddenPaths } from "../match/config/hidden-paths.ts";
import type { MatchPlan } from "../match/plan.ts";
import type { Health, Switches } from "./api.ts";
import type { ArenaConfig, ArenaGame } from "./config/config.ts";
import {
  type Amendments,
  amend,
  resolveTerms,
  standingAmendments,
  type Terms,
  type WrittenTerms,
  whyUnusable,
} from "./config/terms.ts";
import { Refusal } from "./refusal.ts";
import type { Bot } from "./store/bots.ts";
import { now } from "./store/database.ts";
import type { Store } from "./store/store.ts";
import type { User } from "./store/users.ts";
import type { Version } from "./store/versions.ts";
import { type Upload, writeFiles } from "./submissions/upload.ts";
import { FOLDER } from "./submissions/upload-kinds.ts";

const KEPT_NOTICES: number = 50;

/** Matches the machine's folders in a message, including the part of a path that leads to a bot's own files. */
function serverPaths(data: string): RegExp {
  const anyOf = (path: string): string =>
    `(${[path, realPath(path)].map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|")})`;
  const places = [
    `${anyOf(data)}(/versions/\\d+|/runs/[\\w-]+/bot|/finals/\\d+/bots/\\d+)?`,
    `${anyOf(cachePath())}(/builds/[\\w-]+/[\\w.-]+(?=/)|/\\w+/[\\w-]+)?`,
    anyOf(packagePath()),
  ];
  return new RegExp(`(?<![\\w./-])(${places.join("|")})(/|(?![\\w-]))`, "g");
}

/** What every part of an arena works from: its configuration, its data, and how the two make a match. */
export class Contest {
  readonly config: ArenaConfig;
  readonly store: Store;
  readonly notices: Health["notices"] = [];
  readonly #hidden: string[];
  readonly #serverPaths: RegExp;
  readonly #onNotice: (text: string) => void;

  constructor(config: ArenaConfig, store: Store, onNotice: (text: string) => void) {
    this.config = config;
    this.store = store;
    const games = [...config.games.values()];
    const [bots, sources] = [games.flatMap(({ houseBots }) => houseBots), games.map(({ source }) => source)];
    this.#hidden = hiddenPaths({ file: config.path, logs: store.folder, bots, games: sources });
    this.#serverPaths = serverPaths(store.folder);
    this.#onNotice = onNotice;
  }

  /** Brings the data in line with the configuration, and cleans up anything that a crash left unfinished. */
  async recover(): Promise<void> {
    const { store } = this;
    store.database.set("terms", standingAmendments(this.config, this.#amendments));
    for (const { id } of store.matches.list({ live: true, limit: -1 })) store.matches.remove(id);
    // They are copies of what the database holds, and a power cut may have left one empty.
    await rm(join(store.folder, "versions"), { recursive: true, force: true });
    await rm(join(store.folder, "runs"), { recursive: true, force: true });
    await store.sweep();
    await this.trimMatches();
    for (const game of this.config.games.values()) store.database.transaction(() => this.#seatHouseBots(game));
  }

  /** Keeps the replays within their limits. */
  trimMatches(): Promise<void> {
    return this.store.trimMatches(this.config.ladder.replays, this.terms.disk);
  }

  /** Removes the machine's folders from text for a team, which knows its files only by names such as `bot.py`. */
  withoutServerPaths(text: string): string {
    return text.replace(this.#serverPaths, (path) => (path.endsWith("/") ? "" : "."));
  }

  /** Tells the organiser about a problem that is not any team's fault. */
  notice(text: string): void {
    this.notices.unshift({ time: now(), text });
    this.notices.splice(KEPT_NOTICES);
    this.#onNotice(text);
  }

  get terms(): Terms {
    return this.store.database.remember("terms", () => resolveTerms(this.config, this.#amendments));
  }

  amendTerms(changes: WrittenTerms): void {
    const amendments = amend(this.config, this.#amendments, changes);
    const unusable = whyUnusable(resolveTerms(this.config, amendments));
    if (unusable) throw new InputError(unusable);
    this.store.database.set("terms", amendments);
  }

  get switches(): Switches {
    const first = { registration: this.config.registration === "open", paused: false, frozen: false };
    const set = { ...first, ...this.store.database.setting<Partial<Switches>>("switches") };
    const frozenGames = this.#frozenGames;
    return { ...set, frozen: set.frozen || [...this.config.games.keys()].every((game) => frozenGames.includes(game)) };
  }

  flip(changes: Partial<Switches>): void {
    const { database } = this.store;
    database.transaction(() => {
      database.set("switches", { ...database.setting<Partial<Switches>>("switches"), ...changes });
      if (changes.frozen === false) database.set("frozen games", []);
    });
  }

  isFrozen(game: string): boolean {
    return this.switches.frozen || this.#frozenGames.includes(game);
  }

  /** Freezes one game or unfreezes it, and leaves the others as they are. */
  freeze(game: string, isFrozen: boolean): void {
    const frozen = [...this.config.games.keys()].filter((name) => (name === game ? isFrozen : this.isFrozen(name)));
    this.store.database.transaction(() => {
      this.flip({ frozen: false });
      this.store.database.set("frozen games", frozen);
    });
  }

  /** Refuses before the contest opens. An admin may try it out. */
  requireBegun(user: User): void {
    const { opens } = this.terms;
    if (opens && now() < opens && !user.admin) throw new Refusal("not_open", `The contest opens at ${opens}.`);
  }

  /** Refuses once a game's bots can no longer change. */
  requireUnfrozen(game: string): void {
    const { deadline } = this.terms;
    if (deadline && now() > deadline) throw new Refusal("deadline_passed", `The deadline passed at ${deadline}.`);
    if (this.isFrozen(game)) throw new Refusal("frozen", "Submissions are frozen: bots cannot be changed now.");
  }

  slotsOf(user: User): number {
    return user.slots ?? this.config.quotas.slots;
  }

  /** Without a name, returns the arena's only game. */
  game(name: string | undefined): ArenaGame {
    const games = [...this.config.games.values()];
    const found = games.find((game) => (name ? foldSpelling(game.name) === foldSpelling(name) : games.length === 1));
    if (found) return found;
    const names = [...this.config.games.keys()];
    const offer = ` The games are: ${names.join(", ")}.`;
    if (!name) throw new InputError(`Say which game you mean.${offer}`);
    throw new Refusal("game_not_found", `There is no game "${excerpt(name)}".${didYouMean(name, names) || offer}`);
  }

  /** The active version. */
  activeVersion(bot: Bot): Version {
    return this.store.versions.find(bot.id, bot.active ?? 0) as Version;
  }

  /** How to start a version. Its files are written out when they are first needed. */
  specOf(bot: Bot, version: Version = this.activeVersion(bot)): BotSpec {
    const game = this.game(bot.game);
    if (bot.user_id === null) return game.houseBots.find(({ name }) => name === bot.name) as BotSpec;
    const folder = this.store.folderOf("versions", version.id);
    if (!existsSync(folder)) writeFiles(folder, this.store.versions.files(version));
    return this.specIn(folder, game, this.store.bots.label(bot), version);
  }

  /** How to start an upload that has been written to `folder`. */
  specIn(folder: string, game: ArenaGame, name: string, { language, protocol }: Omit<Upload, "files">): BotSpec {
    const path = language === FOLDER.name ? folder : join(folder, readdirSync(folder)[0] ?? "");
    return describeBot(path, {
      ...game.forEveryBot,
      name,
      protocol: protocol || undefined,
      binaryProtocol: game.game.binaryProtocol,
    });
  }

  /** For one match or final. No two get the same name, whatever their teams have called them. */
  specsOf(bots: readonly Bot[]): BotSpec[] {
    const names = distinctNames(bots.map((bot) => this.store.bots.label(bot)));
    return bots.map((bot, index) => ({ ...this.specOf(bot), name: names[index] as string }));
  }

  /** A match with a seed that nobody can guess, and that no other match shares. */
  planOf({ source, options, settings }: ArenaGame): Omit<MatchPlan, "bots"> {
    return { game: source, options, settings, seed: freshSeed(), hidden: this.#hidden };
  }

  get #amendments(): Amendments {
    return this.store.database.setting<Amendments>("terms") ?? {};
  }

  get #frozenGames(): string[] {
    return this.store.database.setting<string[]>("frozen games") ?? [];
  }

  #seatHouseBots({ name: game, houseBots }: ArenaGame): void {
    const { bots, versions } = this.store;
    for (const bot of bots.all()) {
      const isListed = houseBots.some(({ name }) => name === bot.name);
      if (bot.game === game && bot.user_id === null && !isListed) bots.remove(bot.id);
    }
    for (const { name, path, protocol } of houseBots) {
      if (bots.named(game, null, name)) continue;
      const id = bots.add(game, name, null);
      const language = languageOf(path)?.name ?? FOLDER.name;
      bots.activate(id, versions.add(id, { language, protocol, files: [] }, "ok"));
    }
  }
}
