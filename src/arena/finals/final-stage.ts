import { MachineError, messageOf } from "../../base/errors.ts";
import { plural } from "../../base/text.ts";
import type { Runner } from "../../runner/runner.ts";
import { isTournamentFolder } from "../../tournament/folder.ts";
import { type Rules, scheduleSize } from "../../tournament/rules.ts";
import { resumeTournament } from "../../tournament/run-tournament.ts";
import { checkSetUp, createTournament, type TournamentSetUp } from "../../tournament/start.ts";
import type { Contest } from "../contest.ts";
import { Refusal } from "../refusal.ts";
import { type Field, fieldOf, noteOn } from "./entrants.ts";
import type { FinalPreview, FinalRequest } from "./final-api.ts";
import { finalOptions } from "./final-options.ts";

/** The estimated seconds, if `slots` matches are played at once. A knockout's last rounds cannot fill all the slots. */
function durationOf(rules: Rules, bots: number, secondsEach: number, slots: number): number {
  const batches = (matches: number): number => Math.ceil(matches / Math.max(1, slots));
  const rounds = { knockout: 1, "double-knockout": 2 }[rules.format as string] ?? 0;
  const least = rounds * Math.ceil(Math.log2(bots)) * batches(rules.games);
  return secondsEach * Math.max(least, batches(scheduleSize(rules, bots)));
}

/** Plays final tournaments on the ladder's runner. Each has copies of its bots, and resumes after a restart. */
export class FinalStage {
  readonly #contest: Contest;
  readonly #runner: Runner;
  readonly #running: Map<number, { stop: AbortController; done: Promise<void> }> = new Map();

  constructor(contest: Contest, runner: Runner) {
    this.#contest = contest;
    this.#runner = runner;
    const { store } = contest;
    for (const { id, state } of store.finals.all()) {
      if (state !== "running") continue;
      if (isTournamentFolder(store.folderOf("finals", id))) this.#play(id);
      else store.finals.remove(id);
    }
  }

  /** What `start` would do. */
  async preview(request: FinalRequest): Promise<Omit<FinalPreview, "checking">> {
    const contest = this.#contest;
    const { bots, missing, setUp, rules } = await this.#plan(request);
    const entrants = bots.map((bot) => ({
      bot: bot.id,
      name: bot.name,
      team: bot.owner,
      version: bot.active ?? 0,
      note: noteOn(contest, bot),
    }));
    const times = bots.flatMap(({ id }) => contest.store.matches.meanSeconds(id) ?? []);
    const mean = times.reduce((sum, time) => sum + time, 0) / times.length;
    const seconds = times.length === 0 ? null : durationOf(rules, bots.length, mean, this.#runner.slots);
    return { game: setUp.game.name, entrants, missing, matches: scheduleSize(rules, bots.length), seconds };
  }

  /** Freezes its game's submissions too, and returns the final's id. */
  async start(request: FinalRequest): Promise<number> {
    const contest = this.#contest;
    const { store } = contest;
    const game = contest.game(request.game);
    const { bots, missing, setUp, rules } = await this.#plan(request);
    if (store.finals.all().some((final) => final.state === "running" && final.game === game.name)) {
      throw new Refusal("final_running", `A ${game.name} final is already running.`);
    }
    const owners = setUp.bots.map(({ name }, seed): [string, number | null] => [name, bots[seed]?.user_id ?? null]);
    const id = store.finals.add({ game: game.name, owners, missing, revealed: request.reveal ? 0 : null });
    try {
      createTournament(setUp, rules, store.folderOf("finals", id));
    } catch (error) {
      store.finals.remove(id);
      throw error;
    }
    contest.freeze(game.name, true);
    this.#play(id);
    return id;
  }

  async stop(id: number): Promise<void> {
    const running = this.#running.get(id);
    if (!running) return;
    this.#contest.store.finals.setState(id, "stopped");
    running.stop.abort();
    await running.done;
  }

  resume(id: number): void {
    const { finals } = this.#contest.store;
    if (this.#running.has(id) || finals.find(id)?.state !== "stopped") return;
    finals.setState(id, "running");
    this.#play(id);
  }

  async remove(id: number): Promise<void> {
    await this.stop(id);
    this.#contest.store.finals.remove(id);
    await this.#contest.store.discard("finals", id);
  }

  async close(): Promise<void> {
    for (const { stop } of this.#running.values()) stop.abort();
    await Promise.all([...this.#running.values()].map(({ done }) => done));
  }

  async #plan(request: FinalRequest): Promise<Field & { setUp: TournamentSetUp; rules: Rules }> {
    const contest = this.#contest;
    const game = contest.game(request.game);
    const { bots, missing } = fieldOf(contest, game.name, request);
    if (bots.length < game.seats) {
      const why = `A ${game.name} final needs ${game.seats} bots, and only ${bots.length} would enter.`;
      throw new Refusal("too_few_bots", why);
    }
    const setUp = {
      ...contest.planOf(game),
      options: finalOptions(game, request, contest.config.folder),
      bots: contest.specsOf(bots),
      logs: contest.store.folder,
      tournament: { format: request.format, games: request.games, seats: game.seats },
    };
    return { bots, missing, setUp, rules: await checkSetUp(setUp) };
  }

  #play(id: number): void {
    const stop = new AbortController();
    const done = this.#playOut(id, stop.signal)
      .catch((error: unknown) => this.#contest.notice(`Final ${id} could not be recorded: ${messageOf(error)}`))
      .finally(() => this.#running.delete(id));
    this.#running.set(id, { stop, done });
  }

  async #playOut(id: number, signal: AbortSignal): Promise<void> {
    const { store } = this.#contest;
    try {
      const folder = store.folderOf("finals", id);
      const { standings, failed } = await resumeTournament(folder, { runner: this.#runner, signal });
      // Nobody may win because matches were lost to a problem with the machine.
      if (failed.lost > 0) {
        throw new MachineError(
          `${plural(failed.lost, "match", "matches")} failed because of a problem with the machine. Resume the final to continue.`,
        );
      }
      const winners = standings.flatMap(({ name, rank }) => (rank === 1 ? name : []));
      store.finals.setState(id, "complete", winners);
    } catch (error) {
      if (signal.aborted) return;
      this.#contest.notice(`Final ${id} has stopped: ${messageOf(error)}`);
      store.finals.setState(id, "stopped");
    }
  }
}
