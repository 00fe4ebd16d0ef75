import type { Counters, Program } from "../../sandbox/program.ts";
import type { Meter } from "./clock.ts";

/** The programs of one seat, timed as one. */
export class TeamMeter implements Meter {
  readonly running: Set<Program> = new Set();
  readonly #ended: Counters = { cpu: 0, waited: 0, threaded: false };

  remove(program: Program): void {
    if (!this.running.delete(program)) return;
    const { cpu, waited } = program.counters();
    this.#ended.cpu += cpu;
    this.#ended.waited += waited;
  }

  counters(): Counters {
    const sum = { ...this.#ended, threaded: this.running.size > 1 };
    for (const program of this.running) {
      const { cpu, waited, threaded } = program.counters();
      sum.cpu += cpu;
      sum.waited += waited;
      sum.threaded ||= threaded;
    }
    return sum;
  }

  isRunnable(): boolean {
    for (const program of this.running) if (program.isRunnable()) return true;
    return false;
  }
}
