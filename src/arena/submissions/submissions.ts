import { InputError, messageOf } from "../../base/errors.ts";
import { plural } from "../../base/text.ts";
import { loadProtocol } from "../../match/games/protocols.ts";
import type { Accepted } from "../api.ts";
import type { ArenaGame } from "../config/config.ts";
import type { Contest } from "../contest.ts";
import { cleanName } from "../names.ts";
import { Refusal } from "../refusal.ts";
import type { Bot } from "../store/bots.ts";
import type { User } from "../store/users.ts";
import type { Version } from "../store/versions.ts";
import { tryVersion, type Verdict } from "./trial.ts";
import { readUpload, type Submission } from "./upload.ts";

const CHECKS_AT_ONCE: number = 2;

/** Takes bots in, and has each built and tried before it may play. */
export class Submissions {
  readonly #contest: Contest;
  readonly #stop: AbortController = new AbortController();
  /** By user: a team has one check at a time, so none can keep the others waiting. */
  readonly #checks: Map<number | null, Promise<void>> = new Map();
  readonly #onReady: () => void;

  /** Takes up what an earlier run left unchecked. */
  constructor(contest: Contest, onReady: () => void) {
    this.#contest = contest;
    this.#onReady = onReady;
    const { versions } = contest.store;
    for (const version of versions.withStatus("arena-error")) versions.settle(version, "checking", "");
    this.#dispatch();
  }

  /** The versions that have no verdict yet, oldest first. */
  pending(): { bot: Bot; version: Version }[] {
    const { store, config } = this.#contest;
    return store.versions.withStatus("checking").flatMap((version) => {
      const bot = store.bots.find(version.bot_id);
      return bot && config.games.has(bot.game) ? { bot, version } : [];
    });
  }

  /** `chargeBuild` may refuse. It is asked only for a submission that would otherwise be taken. */
  async accept(user: User, sent: Submission, chargeBuild: () => Promise<void>): Promise<Accepted> {
    const { store, config } = this.#contest;
    const game = this.#contest.game(sent.game);
    const name = cleanName(sent.name);
    this.#placeFor(user, game, name);
    const upload = readUpload(sent, config.languages, config.quotas.upload);
    if (upload.protocol) await loadProtocol(game.game, upload.protocol);
    await chargeBuild();
    const accepted = store.database.transaction(() => {
      const bot = this.#placeFor(user, game, name)?.id ?? store.bots.add(game.name, name, user.id);
      return { bot, version: store.versions.add(bot, upload, "checking") };
    });
    this.#dispatch();
    return accepted;
  }

  /** What is being checked is checked again at the next start. */
  async close(): Promise<void> {
    this.#stop.abort();
    await Promise.all(this.#checks.values());
  }

  /** The bot that this is a version of, or nothing where there is room for a new one. */
  #placeFor(user: User, { name: game }: ArenaGame, name: string): Bot | undefined {
    this.#contest.requireUnfrozen();
    const { bots } = this.#contest.store;
    const known = bots.named(game, name);
    if (known?.user_id === user.id) return known;
    if (known) throw new Refusal("name_taken", `Another bot is called "${known.name}". Choose another name.`);
    const slots = this.#contest.slotsOf(user);
    if (bots.ownedBy(user.id).filter((bot) => bot.game === game).length < slots) return undefined;
    const advice = slots > 0 ? "Delete one, or use its name to send a new version of it." : "Ask the admin for one.";
    throw new Refusal("no_free_slot", `You have no free slot: ${plural(slots, "bot")} in ${game}. ${advice}`);
  }

  #dispatch(): void {
    if (this.#stop.signal.aborted) return;
    for (const { bot, version } of this.pending()) {
      if (this.#checks.size >= CHECKS_AT_ONCE) return;
      if (this.#checks.has(bot.user_id)) continue;
      const check = this.#check(bot, version)
        .finally(() => this.#checks.delete(bot.user_id))
        .then(() => this.#dispatch())
        .catch((error: unknown) => this.#contest.notice(`The check of ${bot.name} was lost: ${messageOf(error)}`));
      this.#checks.set(bot.user_id, check);
    }
  }

  async #check(bot: Bot, version: Version): Promise<void> {
    const { store } = this.#contest;
    const { status, report } = await this.#try(bot, version);
    if (this.#stop.signal.aborted) return;
    const folder = store.folderOf("versions", version.id);
    store.database.transaction(() => {
      store.versions.settle(version, status, report.replaceAll(`${folder}/`, "").replaceAll(folder, "."));
      // A late verdict on an old version must not displace a newer one.
      const isNewest = version.number > (store.bots.find(bot.id)?.active ?? 0);
      if (status === "ok" && isNewest) store.bots.activate(bot.id, version.number);
    });
    this.#onReady();
  }

  async #try(bot: Bot, version: Version): Promise<Verdict> {
    const contest = this.#contest;
    try {
      const game = contest.game(bot.game);
      const setUp = { ...contest.planOf(game), signal: this.#stop.signal };
      return await tryVersion(contest.specOf(bot, version), game.game, setUp);
    } catch (error) {
      if (error instanceof InputError) return { status: "compile-error", report: error.message };
      if (!this.#stop.signal.aborted) contest.notice(`${bot.name} could not be checked: ${messageOf(error)}`);
      const report = "The arena could not check this bot, through no fault of yours. The organiser has been told why.";
      return { status: "arena-error", report };
    }
  }
}
