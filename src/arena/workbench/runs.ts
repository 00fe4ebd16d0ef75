import { rm } from "node:fs/promises";
import { join } from "node:path";
import { InputError, messageOf } from "../../base/errors.ts";
import { formatSeconds } from "../../base/text.ts";
import { distinctNames } from "../../bot/find/names.ts";
import type { BotSpec } from "../../bot/spec.ts";
import { freshSeed } from "../../game/random.ts";
import type { BotSummary, Summary } from "../../match/output/summary.ts";
import { playMatch } from "../../match/play/play-match.ts";
import { usableCores } from "../../runner/cores.ts";
import type { ArenaGame } from "../config/config.ts";
import type { Contest } from "../contest.ts";
import { firstStderr, troubleOf } from "../describe-bots.ts";
import { cleanName } from "../names.ts";
import { Slots } from "../slots.ts";
import type { User } from "../store/users.ts";
import { takeUpload } from "../submissions/submissions.ts";
import { buildVersion } from "../submissions/trial.ts";
import { type Upload, writeFiles } from "../submissions/upload.ts";
import { opponentOf } from "./opponents.ts";
import type { RunEntry, RunRequest } from "./run-api.ts";

/** More than the cores, so that a few slow drafts do not keep the quick ones waiting. */
const RUNS_AT_ONCE: number = Math.max(4, 2 * usableCores());
/** For each user. */
const KEPT_RUNS: number = 3;

export interface Run {
  entry: RunEntry;
  user: number;
  /** The owner of each seat's log. */
  owners: (number | null)[];
  /** The id of its match. */
  folder: string;
  done: Promise<void>;
}

interface Job extends Run {
  /** The opponent's version. */
  version: number;
  stop: AbortController;
}

interface Lineup {
  game: ArenaGame;
  name: string;
  upload: Upload;
  opponent: BotSpec;
}

/**
 * Plays test runs: a team's draft plays right away, alongside the ladder. Only that team sees the match, and nothing is
 * rated or stored.
 */
export class Runs {
  readonly #contest: Contest;
  readonly #slots: Slots = new Slots(RUNS_AT_ONCE);
  /** Oldest first. */
  readonly #jobs: Map<string, Job> = new Map();
  readonly #unfinished: Set<Job> = new Set();

  constructor(contest: Contest) {
    this.#contest = contest;
  }

  get playing(): number {
    return Math.min(RUNS_AT_ONCE, this.#unfinished.size);
  }

  get busyVersions(): number[] {
    return [...this.#unfinished].map(({ version }) => version);
  }

  find(id: string): Run | undefined {
    return this.#jobs.get(id);
  }

  /** A team has one run at a time, so a new run cancels its previous one. `charge` may throw to refuse it. */
  async start(user: User, request: RunRequest, charge: () => Promise<void>): Promise<Run> {
    const contest = this.#contest;
    const game = contest.game(request.game);
    const { seat, seed = freshSeed().slice(0, 6) } = request;
    contest.requireBegun(user);
    if (seat >= game.seats) throw new InputError(`The seat must be from 0 to ${game.seats - 1}.`);
    const name = cleanName(request.name);
    const upload = await takeUpload(contest, game, request);
    opponentOf(contest, user, game.name, request);
    await charge();
    const [bot, version] = opponentOf(contest, user, game.name, request);
    const opponent = {
      ...contest.specOf(bot, version),
      ...(bot.user_id === user.id && { name: `${bot.name} v${version.number}` }),
    };
    const id = `run-${freshSeed()}`;
    const earlier = [...this.#jobs.values()].filter((job) => job.user === user.id);
    const job: Job = {
      entry: { id, game: game.name, status: "waiting", seed, seat, report: "", stderr: "", result: null },
      user: user.id,
      owners: Array.from({ length: game.seats }, (_, index) => (index === seat ? user.id : bot.user_id)),
      folder: join(this.#home(id), "match"),
      version: version.id,
      stop: new AbortController(),
      done: this.#makeWay(earlier)
        .then(() => this.#slots.run(() => this.#play(job, { game, name, upload, opponent })))
        .catch((error: unknown) => this.#fail(job, error))
        .finally(() => this.#unfinished.delete(job)),
    };
    this.#jobs.set(id, job);
    this.#unfinished.add(job);
    return job;
  }

  /** Ends and forgets a user's test runs, or everyone's if no user is given. */
  async discard(user?: User): Promise<void> {
    const jobs = [...this.#jobs.values()].filter((job) => !user || job.user === user.id);
    await Promise.all(jobs.map((job) => this.#forget(job)));
  }

  #home(id: string): string {
    return join(this.#contest.store.folder, "runs", id);
  }

  /** A build cannot be stopped, so waiting for it keeps one team from taking every slot. */
  async #makeWay(earlier: readonly Job[]): Promise<void> {
    for (const { stop } of earlier) stop.abort();
    const surplus = earlier.slice(0, 1 - KEPT_RUNS);
    await Promise.all([...surplus.map((job) => this.#forget(job)), ...earlier.map(({ done }) => done)]);
  }

  async #forget({ entry, stop, done }: Job): Promise<void> {
    this.#jobs.delete(entry.id);
    stop.abort();
    await done;
    await rm(this.#home(entry.id), { recursive: true, force: true, maxRetries: 3 });
  }

  async #play({ entry, folder, stop: { signal } }: Job, { game, name, upload, opponent }: Lineup): Promise<void> {
    const contest = this.#contest;
    signal.throwIfAborted();
    entry.status = "building";
    const plan = { ...contest.planOf(game), seed: entry.seed };
    const source = join(this.#home(entry.id), "bot");
    writeFiles(source, upload.files);
    const draft = contest.specIn(source, game, name, upload);
    const { status, report } = await buildVersion(draft, game.game, plan);
    entry.report = contest.withoutServerPaths(report);
    entry.status = status === "ok" ? "playing" : "compile-error";
    if (status !== "ok") return;
    const seated = Array.from({ length: game.seats }, (_, seat) => (seat === entry.seat ? draft : opponent));
    const names = distinctNames(seated.map((spec) => spec.name));
    const bots = seated.map((spec, seat) => ({ ...spec, name: names[seat] as string }));
    const deadline = performance.now() + 1000 * contest.config.quotas["run-time"];
    const summary = await playMatch(
      { ...plan, bots },
      { folder, signal, stopWhen: () => performance.now() > deadline },
    );
    await this.#conclude(entry, summary, folder, performance.now() > deadline);
  }

  async #conclude(entry: RunEntry, { bots, turns, complete }: Summary, folder: string, isLate: boolean): Promise<void> {
    const contest = this.#contest;
    const own = bots[entry.seat] as BotSummary;
    const cut =
      isLate && !complete && `A test run is stopped after ${formatSeconds(contest.config.quotas["run-time"])}.`;
    entry.report = contest.withoutServerPaths([troubleOf(own), cut, entry.report].filter(Boolean).join("\n\n"));
    entry.stderr = contest.withoutServerPaths(await firstStderr(folder, own.log));
    const seats = bots.map(({ name, rank, score, reason }) => ({ name, rank, score, disqualified: reason !== null }));
    entry.result = { turns, complete, seats };
    entry.status = "done";
  }

  #fail({ entry, stop }: Job, error: unknown): void {
    // Later error messages may be about the opponent.
    const isOwnFault = error instanceof InputError && entry.status === "building";
    entry.status = isOwnFault ? "compile-error" : "arena-error";
    if (isOwnFault) entry.report = this.#contest.withoutServerPaths(error.message);
    else if (stop.signal.aborted) entry.report = "It was replaced by a newer test run from your team.";
    else {
      entry.report =
        "The arena could not play this test run, through no fault of yours. The error has been reported to the organiser.";
      this.#contest.notice(`A ${entry.game} test run failed: ${messageOf(error)}`);
    }
  }
}
