import { printable } from "../../base/text.ts";
import { wantsColor } from "../../terminal/colour.ts";
import type { TableSettings } from "../../terminal/table.ts";
import { fitLine } from "../../terminal/width.ts";
import type { Progress } from "../../tournament/run-tournament.ts";
import { duration, grouped, likelihoodRatio } from "./figures.ts";
import { standingsTable } from "./tables.ts";

const REDRAW_MS: number = 250;
const PLAIN_LINE_MS: number = 5000;
const RATE_WINDOW_MS: number = 30_000;
const LIVE_ROWS: number = 15;
/** The live table may take this share of the time, however large the pool. */
const TABLE_SHARE: number = 0.02;

type Counts = Pick<Progress, "done" | "scheduled"> & Partial<Pick<Progress, "sprt">>;
type Tabulator = (look: TableSettings) => string[];

export const leadersOf =
  (progress: Progress): Tabulator =>
  (look) =>
    standingsTable(progress.standings().slice(0, LIVE_ROWS), look);

/**
 * Shows the progress of a tournament or a tuning run: redrawn in place on a terminal, and as a line now and then
 * anywhere else.
 */
export class ProgressDisplay {
  readonly #stream: NodeJS.WriteStream;
  readonly #live: boolean;
  readonly #samples: { time: number; done: number }[] = [];
  #progress: Counts | undefined;
  #tabulate: Tabulator = () => [];
  #timer: NodeJS.Timeout | undefined;
  #drawnLines: number = 0;
  #table: string[] = [];
  #tableDue: number = 0;

  constructor(stream: NodeJS.WriteStream) {
    this.#stream = stream;
    this.#live = stream.isTTY === true && process.env.TERM !== "dumb";
  }

  start(progress: Counts, tabulate: Tabulator): void {
    this.#tabulate = tabulate;
    this.#progress = progress;
    this.#samples.push({ time: performance.now(), done: progress.done });
    this.#timer = setInterval(() => this.#show(progress), this.#live ? REDRAW_MS : PLAIN_LINE_MS);
  }

  notice(text: string): void {
    this.#stream.write(`${this.#erase()}${printable(text)}\n`);
  }

  stop(): void {
    clearInterval(this.#timer);
    if (this.#live) this.#stream.write(this.#erase());
    else if (this.#progress) this.#show(this.#progress, true);
  }

  #erase(): string {
    const lines = this.#drawnLines;
    this.#drawnLines = 0;
    return lines > 0 ? `\x1b[${lines}F\x1b[J` : "";
  }

  /** Recent matches per second. */
  #rate(done: number): number {
    const time = performance.now();
    this.#samples.push({ time, done });
    // With slow matches the window grows, so that it always holds a few.
    for (let second = this.#samples[1]; second; second = this.#samples[1]) {
      if (time - second.time < RATE_WINDOW_MS || done - second.done < 10) break;
      this.#samples.shift();
    }
    const [oldest = { time, done }] = this.#samples;
    if (this.#samples.at(-2)?.done === done) this.#samples.pop();
    return done > oldest.done ? (1000 * (done - oldest.done)) / (time - oldest.time) : 0;
  }

  #status({ done, scheduled, sprt }: Counts, ended: boolean): string {
    const rate = this.#rate(done);
    const parts = [`${grouped(done)}/${grouped(scheduled)} matches`];
    if (rate > 0) parts.push(rate < 0.1 ? `${(60 * rate).toFixed(1)}/min` : `${rate.toFixed(1)}/s`);
    if (sprt) parts.push(likelihoodRatio(sprt));
    if (rate > 0 && !ended) parts.push(`${sprt ? "at most " : ""}${duration((scheduled - done) / rate)} left`);
    return parts.join(", ");
  }

  #show(progress: Counts, ended: boolean = false): void {
    const status = this.#status(progress, ended);
    if (!this.#live) {
      this.#stream.write(`${status}\n`);
      return;
    }
    const columns = (this.#stream.columns || 80) - 1;
    const width = Math.max(0, Math.min(30, columns - status.length - 1));
    const filled = Math.round((width * progress.done) / Math.max(1, progress.scheduled));
    const bar = width < 5 ? "" : `${"█".repeat(filled)}${"░".repeat(width - filled)} `;
    const table = this.#currentTable(columns).slice(0, Math.max(0, (this.#stream.rows || 24) - 3));
    const lines = [...table, fitLine(bar + status, columns)];
    this.#stream.write(`${this.#erase()}${lines.join("\n")}\n`);
    this.#drawnLines = lines.length;
  }

  #currentTable(columns: number): string[] {
    const began = performance.now();
    if (began < this.#tableDue) return this.#table;
    this.#table = this.#tabulate({ color: wantsColor(this.#stream), columns });
    this.#tableDue = began + Math.min(60_000, (performance.now() - began) / TABLE_SHARE);
    return this.#table;
  }
}
