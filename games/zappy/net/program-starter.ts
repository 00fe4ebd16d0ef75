// When Sky starts a further program for a `tcp` seat. On the original server a person does that.
import type { RealTimeMatch } from "sky-arena/game";
import type { Options } from "../options.ts";
import type { State } from "../play.ts";
import { freeSlots } from "../rules/life.ts";
import { PLAYERS_TO_WIN } from "../rules/tables.ts";
import { teamOf } from "../rules/world.ts";

type Match = Pick<RealTimeMatch<Options, State>, "options" | "step" | "clients" | "startClient" | "log">;

/** A free slot is left this long to the bot's own connections and children. */
const GRACE_MS: number = 250;
/** With `max_programs: auto`, also this long in the game: some AIs wait for their first meal to elect who connects the rest. */
const GRACE_UNITS: number = 200;
const MOST_AUTO_PROGRAMS: number = 16;

export class ProgramStarter {
  readonly #match: Match;
  readonly #team: number;
  #started: number = 1;
  #joins: number = 0;
  /** Programs that have been started, and from which no handshake has come. */
  #awaited: number = 1;
  /** When each slot that needs a program was first seen, oldest first. */
  readonly #vacancies: { ms: number; units: number }[] = [];
  /** Since when `max_programs` has left a slot free. */
  #heldSince: number | undefined;
  #toldOfLimit: boolean = false;

  constructor(match: Match, team: number) {
    this.#match = match;
    this.#team = team;
  }

  /** A client has named the team. */
  handshake(joined: boolean): void {
    this.#awaited = Math.max(0, this.#awaited - 1);
    if (joined) this.#joins++;
  }

  stepped(): void {
    const { options, step } = this.#match;
    const world = step.state.private;
    const running = this.#match.clients(this.#team);
    this.#awaited = Math.min(this.#awaited, running);
    const slots = freeSlots(world, this.#team) - this.#awaited;
    const isAuto = options.max_programs === "auto";
    const missing = isAuto ? this.#wantedPlayers() - teamOf(world, this.#team).players - this.#awaited : Infinity;
    const room = (options.max_programs === "auto" ? MOST_AUTO_PROGRAMS : options.max_programs) - running;
    const vacant = Math.max(0, Math.min(slots, missing, room));
    this.#heldSince = slots > vacant ? (this.#heldSince ?? world.time) : undefined;
    if (world.time - (this.#heldSince ?? world.time) >= GRACE_UNITS) this.#tellOfLimit(running);

    const vacancies = this.#vacancies;
    if (vacant === 0 && vacancies.length === 0) return;
    const now = { ms: performance.now(), units: world.time };
    vacancies.splice(0, vacancies.length - vacant);
    while (vacancies.length < vacant) vacancies.push(now);
    for (let oldest = vacancies[0]; oldest; oldest = vacancies[0]) {
      if (now.ms - oldest.ms < GRACE_MS || (isAuto && now.units - oldest.units < GRACE_UNITS)) return;
      vacancies.shift();
      this.#awaited++;
      this.#started++;
      this.#match.startClient(this.#team);
    }
  }

  /**
   * Eggs beyond these are spares. A bot that connects players itself gets extra programs only until it has the six
   * players that it needs.
   */
  #wantedPlayers(): number {
    return this.#joins > this.#started ? PLAYERS_TO_WIN : Math.max(PLAYERS_TO_WIN, this.#match.options.clients);
  }

  #tellOfLimit(running: number): void {
    if (this.#toldOfLimit) return;
    this.#toldOfLimit = true;
    const limit = this.#match.options.max_programs;
    const advice =
      limit === "auto"
        ? "If the bot needs a separate program for every egg, set it to a number."
        : "Raise it to allow more.";
    const state = `Sky runs ${running} for this team`;
    this.#match.log(
      this.#team,
      `No program was started for a free slot: ${state}, and \`options.max_programs\` is ${limit}. ${advice}`,
    );
  }
}
