import * as z from "zod";
import { MachineError, messageOf } from "../base/errors.ts";
import { plural } from "../base/text.ts";
import type { Runner } from "../runner/runner.ts";
import { isTournamentFolder } from "../tournament/folder.ts";
import { resumeTournament } from "../tournament/run-tournament.ts";
import { checkSetUp, createTournament } from "../tournament/start.ts";
import type { Contest } from "./contest.ts";
import { rankedBots } from "./describe-bots.ts";
import { Refusal } from "./refusal.ts";
import type { Bot } from "./store/bots.ts";

export const finalSchema = z.strictObject({
  game: z.string().optional().describe("Left out: the arena's only game"),
  format: z.enum(["round-robin", "swiss", "knockout", "double-knockout"]).default("round-robin"),
  games: z.int().min(1).max(100_000).default(10).describe("Matches for each pairing"),
  entrants: z.enum(["best", "all"]).default("best").describe("Each team's best bot on the ladder, or all its bots"),
  house: z.boolean().default(false).describe("House bots take part"),
});

type FinalRequest = z.output<typeof finalSchema>;

/** In the order of the ladder, which seeds a bracket. */
function entrantsOf(ranked: readonly Bot[], { entrants, house }: FinalRequest): Bot[] {
  const best = new Map(ranked.toReversed().map((bot) => [bot.user_id, bot]));
  return ranked.filter((bot) => (bot.user_id === null ? house : entrants === "all" || best.get(bot.user_id) === bot));
}

/** Plays final tournaments on the ladder's runner. Each has copies of its bots, and goes on after a restart. */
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

  /** Freezes submissions too, and gives the final's id. */
  async start(request: FinalRequest): Promise<number> {
    const contest = this.#contest;
    const { store } = contest;
    const game = contest.game(request.game);
    const bots = entrantsOf(rankedBots(contest, game.name), request);
    if (bots.length < game.seats) {
      const why = `A ${game.name} final needs ${game.seats} bots, and only ${bots.length} would enter.`;
      throw new Refusal("too_few_bots", why);
    }
    const setUp = {
      ...contest.planOf(game),
      bots: bots.map((bot) => contest.specOf(bot)),
      logs: store.folder,
      tournament: { format: request.format, games: request.games, seats: game.seats },
    };
    const rules = await checkSetUp(setUp);
    if (store.finals.all().some((final) => final.state === "running" && final.game === game.name)) {
      throw new Refusal("final_running", `A ${game.name} final is running already.`);
    }
    const id = store.finals.add(
      game.name,
      bots.map(({ name, user_id }) => [name, user_id]),
    );
    try {
      createTournament(setUp, rules, store.folderOf("finals", id));
    } catch (error) {
      store.finals.remove(id);
      throw error;
    }
    contest.flip({ frozen: true });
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
      // Nobody wins on the strength of what the machine lost.
      if (failed.lost > 0) {
        throw new MachineError(`The machine lost ${plural(failed.lost, "match", "matches")}. Resume it to play on.`);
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
