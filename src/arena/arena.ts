import { InputError, MachineError } from "../base/errors.ts";
import { openRunner } from "../runner/open-runner.ts";
import type { Runner, RunnerOptions } from "../runner/runner.ts";
import { checkSandbox, isSystemPath } from "../sandbox/launch/launch.ts";
import type { ArenaConfig } from "./config/config.ts";
import { Contest } from "./contest.ts";
import { Ceremony } from "./finals/ceremony.ts";
import { FinalStage } from "./finals/final-stage.ts";
import { Ladder } from "./ladder/ladder.ts";
import { Tables } from "./play/tables.ts";
import { Store } from "./store/store.ts";
import type { User } from "./store/users.ts";
import { Submissions } from "./submissions/submissions.ts";
import { Runs } from "./workbench/runs.ts";

async function requireSandbox(): Promise<void> {
  try {
    await checkSandbox(true);
  } catch (error) {
    if (!(error instanceof MachineError)) throw error;
    // Other commands suggest --no-sandbox, which the arena does not allow.
    const advice = error.message.split("\n").filter((line) => !line.includes("--no-sandbox"));
    throw new MachineError([...advice, "The arena cannot run without the sandbox."].join("\n"));
  }
}

/** A running contest without its HTTP layer: its components, and the operations that involve several of them. */
export class Arena {
  readonly contest: Contest;
  readonly runner: Runner;
  readonly ladder: Ladder;
  readonly submissions: Submissions;
  readonly finals: FinalStage;
  readonly ceremony: Ceremony;
  readonly tables: Tables;
  readonly runs: Runs;

  static async open(config: ArenaConfig, data: string, options: RunnerOptions): Promise<Arena> {
    await requireSandbox();
    if (isSystemPath(data))
      throw new InputError(
        `Bots would be able to read ${data} while they are built. Keep the arena's data in another folder.`,
      );
    const store = new Store(data);
    try {
      const contest = new Contest(config, store, options.onNotice ?? (() => {}));
      await contest.recover();
      const onNotice = (text: string): void => contest.notice(text);
      const runner = await openRunner({ ...options, patience: Infinity, onNotice });
      return new Arena(contest, runner, options.queue === undefined);
    } catch (error) {
      store.close();
      throw error;
    }
  }

  private constructor(contest: Contest, runner: Runner, isLocal: boolean) {
    this.contest = contest;
    this.runner = runner;
    this.ladder = new Ladder(contest, runner, () => (isLocal ? this.submissions.checking + this.runs.playing : 0));
    this.submissions = new Submissions(contest, () => this.ladder.pair());
    this.finals = new FinalStage(contest, runner);
    this.ceremony = new Ceremony(contest.store);
    this.tables = new Tables(contest);
    this.runs = new Runs(contest);
  }

  /** The ids of the versions whose files a match is using. */
  get busyVersions(): Set<number> {
    return new Set([...this.ladder.busyVersions, ...this.tables.friendlies.busyVersions, ...this.runs.busyVersions]);
  }

  /** Removes the files that nothing needs any more, and returns how many folders were removed. */
  sweep(): Promise<number> {
    return this.contest.store.sweep(this.busyVersions);
  }

  async removeUser(user: User): Promise<void> {
    this.contest.store.users.remove(user);
    await Promise.all([this.tables.dismiss(user), this.runs.discard(user)]);
    await this.sweep();
  }

  /** Sessions identify players by name, so the user's games must end. */
  async renameUser(user: User, given: string): Promise<string> {
    const name = this.contest.store.users.rename(user, given);
    if (name !== user.name) await this.tables.dismiss(user);
    return name;
  }

  /** House bots are kept. */
  removeAllBots(): void {
    const { database, bots } = this.contest.store;
    database.transaction(() => {
      for (const { id, user_id } of bots.all()) if (user_id !== null) bots.remove(id);
    });
  }

  /** Keeps the admins, the house bots and the admin's switches. */
  async removeEverything(): Promise<void> {
    const { database, users, bots, matches, finals, messages } = this.contest.store;
    for (const { id } of finals.all()) await this.finals.remove(id);
    database.transaction(() => {
      for (const user of users.list()) if (!user.admin) users.remove(user);
      this.removeAllBots();
      bots.resetRatings();
      matches.removeAll();
      messages.removeAll();
    });
    await Promise.all([this.ladder.interrupt(), this.tables.endAll(), this.runs.discard()]);
    await this.sweep();
  }

  async close(): Promise<void> {
    await Promise.all([
      this.ladder.close(),
      this.submissions.close(),
      this.finals.close(),
      this.tables.endAll(),
      this.runs.discard(),
    ]);
    await this.runner.close();
    this.contest.store.close();
  }
}
