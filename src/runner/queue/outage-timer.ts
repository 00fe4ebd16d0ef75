import { PULSE_MS } from "./protocol.ts";

/** Problems that clear up faster than this are not reported. */
const NOTICE_MS: number = 2000;

/** Measures an outage by counting pulses, so that time for which this process was stopped does not count. */
export class OutageTimer {
  readonly #patienceMs: number;
  readonly #onNotice: (text: string) => void;
  #lastedMs: number = 0;
  #trouble: string | undefined;
  #unchangedMs: number = 0;

  constructor(patienceSeconds: number, onNotice: (text: string) => void) {
    this.#patienceMs = patienceSeconds * 1000;
    this.#onNotice = onNotice;
  }

  /** Called on every pulse with what is wrong, if anything. Returns whether the outage has lasted too long. */
  pulse(trouble: string | undefined): boolean {
    this.#lastedMs = trouble === undefined ? 0 : this.#lastedMs + PULSE_MS;
    this.#unchangedMs = PULSE_MS + (trouble === this.#trouble ? this.#unchangedMs : 0);
    this.#trouble = trouble;
    if (trouble !== undefined && this.#unchangedMs === NOTICE_MS) {
      const limit = Number.isFinite(this.#patienceMs) ? ` for up to ${this.#patienceMs / 1000} s` : "";
      this.#onNotice(`${trouble} Waiting${limit}.`);
    }
    return this.#lastedMs > this.#patienceMs;
  }
}
