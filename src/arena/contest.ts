import { existsSync, readdirSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../base/errors.ts";
import { didYouMean, excerpt, foldSpelling } from "../base/text.ts";
import { languageOf } from "../bot/build/languages.ts";
import { describeBot } from "../bot/find/describe-bot.ts";
import type { BotSpec } from "../bot/spec.ts";
import { freshSeed } from "../game/random.ts";
import { hiddenPaths } from "../match/config/hidden-paths.ts";
import type { MatchPlan } from "../match/plan.ts";
import type { Health, Switches } from "./api.ts";
import type { ArenaConfig, ArenaGame } from "./config/config.ts";
import { Refusal } from "./refusal.ts";
import type { Bot } from "./store/bots.ts";
import { now } from "./store/database.ts";
import type { Store } from "./store/store.ts";
import type { User } from "./store/users.ts";
import type { Version } from "./store/versions.ts";
import { writeFiles } from "./submissions/upload.ts";
import { FOLDER } from "./submissions/upload-kinds.ts";

const KEPT_NOTICES: number = 50;

/** What every part of an arena works from: its configuration, its data, and how the two make a match. */
export class Contest {
  readonly config: ArenaConfig;
  readonly store: Store;
  readonly notices: Health["notices"] = [];
  readonly #hidden: string[];
  readonly #onNotice: (text: string) => void;

  constructor(config: ArenaConfig, store: Store, onNotice: (text: string) => void) {
    this.config = config;
    this.store = store;
    const games = [...config.games.values()];
    const [bots, sources] = [games.flatMap(({ houseBots }) => houseBots), games.map(({ source }) => source)];
    this.#hidden = hiddenPaths({ file: config.path, logs: store.folder, bots, games: sources });
    this.#onNotice = onNotice;
  }

  /** Brings the data in line with the configuration, and clears away what a kill left half done. */
  async recover(): Promise<void> {
    const { store } = this;
    for (const { id } of store.matches.list({ live: true, limit: -1 })) store.matches.remove(id);
    // They are copies of what the database holds, and a power cut may have left one empty.
    await rm(join(store.folder, "versions"), { recursive: true, force: true });
    await store.sweep();
    for (const game of this.config.games.values()) store.database.transaction(() => this.#seatHouseBots(game));
  }

  /** Tells the organiser of trouble that is no team's fault. */
  notice(text: string): void {
    this.notices.unshift({ time: now(), text });
    this.notices.splice(KEPT_NOTICES);
    this.#onNotice(text);
  }

  get switches(): Switches {
    const first = { registration: this.config.registration === "open", paused: false, frozen: false };
    return { ...first, ...this.store.database.setting<Partial<Switches>>("switches") };
  }

  flip(changes: Partial<Switches>): void {
    const { database } = this.store;
    database.set("switches", { ...database.setting<Partial<Switches>>("switches"), ...changes });
  }

  requireUnfrozen(): void {
    if (this.switches.frozen) throw new Refusal("frozen", "Submissions are frozen: bots cannot change now.");
  }

  slotsOf(user: User): number {
    return user.slots ?? this.config.quotas.slots;
  }

  /** With no name, the only one. */
  game(name: string | undefined): ArenaGame {
    const games = [...this.config.games.values()];
    const found = games.find((game) => (name ? foldSpelling(game.name) === foldSpelling(name) : games.length === 1));
    if (found) return found;
    const names = [...this.config.games.keys()];
    const offer = ` The games are: ${names.join(", ")}.`;
    if (!name) throw new InputError(`Name a game.${offer}`);
    throw new Refusal("game_not_found", `There is no game "${excerpt(name)}".${didYouMean(name, names) || offer}`);
  }

  /** The version that plays. */
  activeVersion(bot: Bot): Version {
    return this.store.versions.find(bot.id, bot.active ?? 0) as Version;
  }

  /** How to start a version. Its files are written out when they are first needed. */
  specOf(bot: Bot, version: Version = this.activeVersion(bot)): BotSpec {
    if (bot.user_id === null) return this.game(bot.game).houseBots.find(({ name }) => name === bot.name) as BotSpec;
    const folder = this.store.folderOf("versions", version.id);
    if (!existsSync(folder)) writeFiles(folder, this.store.versions.files(version));
    const path = version.language === FOLDER.name ? folder : join(folder, readdirSync(folder)[0] ?? "");
    return describeBot(path, {
      ...this.game(bot.game).forEveryBot,
      name: bot.name,
      protocol: version.protocol || undefined,
      binaryProtocol: this.game(bot.game).game.binaryProtocol,
    });
  }

  /** A match with a seed that nobody can guess, and that no other match shares. */
  planOf({ source, options, settings }: ArenaGame): Omit<MatchPlan, "bots"> {
    return { game: source, options, settings, seed: freshSeed(), hidden: this.#hidden };
  }

  #seatHouseBots({ name: game, houseBots }: ArenaGame): void {
    const { bots, versions } = this.store;
    for (const bot of bots.all()) {
      const isListed = houseBots.some(({ name }) => name === bot.name);
      if (bot.game === game && bot.user_id === null && !isListed) bots.remove(bot.id);
    }
    for (const { name, path, protocol } of houseBots) {
      const known = bots.named(game, name);
      if (known?.owner) this.notice(`The house bot ${name} stays out of ${game}: ${known.owner} has that name.`);
      if (known) continue;
      const id = bots.add(game, name, null);
      const language = languageOf(path)?.name ?? FOLDER.name;
      bots.activate(id, versions.add(id, { language, protocol, files: [] }, "ok"));
    }
  }
}
