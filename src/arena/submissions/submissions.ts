import { InputError, messageOf } from "../../base/errors.ts";
import { plural } from "../../base/text.ts";
import { loadProtocol } from "../../match/games/protocols.ts";
import { usableCores } from "../../runner/cores.ts";
import type { Accepted } from "../api.ts";
import type { ArenaGame } from "../config/config.ts";
import type { Contest } from "../contest.ts";
import { cleanName } from "../names.ts";
import { Refusal } from "../refusal.ts";
import type { Bot } from "../store/bots.ts";
import type { User } from "../store/users.ts";
import type { Version } from "../store/versions.ts";
import { tryVersion, type Verdict } from "./trial.ts";
import { isSameCode, readUpload, type SentCode, type Submission, type Upload, unzipped } from "./upload.ts";

const CHECKS_AT_ONCE: number = Math.max(2, usableCores());
const COMPARED_VERSIONS: number = 20;

/** Checks what a team sent against what the arena and the game accept. */
export async function takeUpload({ config }: Contest, { game }: ArenaGame, sent: SentCode): Promise<Upload> {
  const upload = readUpload(await unzipped(sent, config.quotas.upload), config.languages, config.quotas.upload);
  if (upload.protocol) await loadProtocol(game, upload.protocol);
  return upload;
}

/** Accepts submissions, and has each one built and tested before it may play. */
export class Submissions {
  readonly #contest: Contest;
  readonly #stop: AbortController = new AbortController();
  /** By user: a team has one check at a time, so none can keep the others waiting. */
  readonly #checks: Map<number | null, Promise<void>> = new Map();
  readonly #onReady: () => void;

  /** Resumes checking the submissions that an earlier run left unchecked. */
  constructor(contest: Contest, onReady: () => void) {
    this.#contest = contest;
    this.#onReady = onReady;
    const { versions } = contest.store;
    for (const version of versions.withStatus("arena-error")) versions.settle(version, "checking", "");
    this.#dispatch();
  }

  get checking(): number {
    return this.#checks.size;
  }

  /** The versions that have no verdict yet, oldest first. */
  pending(): { bot: Bot; version: Version }[] {
    const { store, config } = this.#contest;
    return store.versions.withStatus("checking").flatMap((version) => {
      const bot = store.bots.find(version.bot_id);
      return bot && config.games.has(bot.game) ? { bot, version } : [];
    });
  }

  /** `chargeBuild` may throw to refuse. It is called only for a submission that would otherwise be accepted. */
  async accept(user: User, sent: Submission, chargeBuild: () => Promise<void>): Promise<Accepted> {
    const { store } = this.#contest;
    const game = this.#contest.game(sent.game);
    const name = cleanName(sent.name);
    this.#placeFor(user, game, name);
    const upload = await takeUpload(this.#contest, game, sent);
    await chargeBuild();
    const accepted = store.database.transaction(() => {
      const existing = this.#placeFor(user, game, name);
      const bot = existing?.id ?? store.bots.add(game.name, name, user.id);
      return this.#recognise(existing, upload) ?? { bot, version: store.versions.add(bot, upload, "checking") };
    });
    this.#dispatch();
    return accepted;
  }

  /** What is being checked is checked again at the next start. */
  async close(): Promise<void> {
    this.#stop.abort();
    await Promise.all(this.#checks.values());
  }

  /**
   * Resubmitting code that the bot has had before creates no new version. The old version becomes active, with the
   * rating that it had.
   */
  #recognise(bot: Bot | undefined, upload: Upload): Accepted | undefined {
    if (!bot) return undefined;
    const { bots, versions } = this.#contest.store;
    const all = versions.of(bot.id);
    // A version that is still being checked would displace any older one.
    const waiting = all.find(({ status }) => status === "checking");
    const candidates = waiting ? [waiting] : all.filter(({ status }) => status === "ok");
    const isSame = (version: Version): boolean => isSameCode(upload, { ...version, files: versions.files(version) });
    const playingFirst = candidates.sort((a, b) => Number(b.number === bot.active) - Number(a.number === bot.active));
    const same = playingFirst.slice(0, COMPARED_VERSIONS).find(isSame);
    if (same?.status === "ok" && same.number !== bot.active) bots.activate(bot.id, same.number);
    return same && { bot: bot.id, version: same.number, known: true };
  }

  /** The bot that this is a version of, or nothing where there is room for a new one. */
  #placeFor(user: User, { name: game }: ArenaGame, name: string): Bot | undefined {
    this.#contest.requireBegun(user);
    this.#contest.requireUnfrozen(game);
    const { bots } = this.#contest.store;
    const known = bots.named(game, user.id, name);
    if (known) return known;
    const slots = this.#contest.slotsOf(user);
    if (bots.ownedBy(user.id).filter((bot) => bot.game === game).length < slots) return undefined;
    const advice = slots > 0 ? "Delete one, or use its name to send a new version of it." : "Ask an admin for one.";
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
        .catch((error: unknown) =>
          this.#contest.notice(`The check of ${bot.name} did not finish: ${messageOf(error)}`),
        );
      this.#checks.set(bot.user_id, check);
    }
  }

  async #check(bot: Bot, version: Version): Promise<void> {
    const { store } = this.#contest;
    const { status, report } = await this.#try(bot, version);
    if (this.#stop.signal.aborted) return;
    store.database.transaction(() => {
      store.versions.settle(version, status, this.#contest.withoutServerPaths(report));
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
      const setUp = { ...contest.planOf(game), seats: game.seats, signal: this.#stop.signal };
      return await tryVersion(contest.specOf(bot, version), game.game, setUp);
    } catch (error) {
      if (error instanceof InputError) return { status: "compile-error", report: error.message };
      if (!this.#stop.signal.aborted) contest.notice(`${bot.name} could not be checked: ${messageOf(error)}`);
      const report =
        "The arena could not check this bot, through no fault of yours. The error has been reported to the organiser.";
      return { status: "arena-error", report };
    }
  }
}
