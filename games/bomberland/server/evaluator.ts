import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { Worker } from "node:worker_threads";
import { messageOf } from "sky-arena/host";
import type { Options } from "../options.ts";
import { type Client, makeInfo } from "./client.ts";

/** Room for a full map as Python writes it, with two entities in every cell. */
export const maxRequestBytes = (cells: number): number => 64 * 1024 + 400 * cells;

export const EVALUATOR_HEAP_MB: number = 256;

export const entryPath = (name: string): string =>
  join(dirname(createRequire(import.meta.url).resolve("sky-arena/package.json")), "dist", `${name}.js`);

type Answer = Uint8Array | string | null;

/** The forward model on a thread of its own, for an admin whose connection also carries ticks. */
export class Evaluator {
  readonly #options: Options;
  readonly #waiting: ((answer: Answer) => void)[] = [];
  #worker: Worker | undefined;

  constructor(options: Options) {
    this.#options = options;
  }

  /** Answers the message if it is a forward-model request. Never rejects. */
  async serve(client: Client, message: Buffer): Promise<void> {
    if (!client.isOpen) return;
    this.#worker ??= this.#start();
    // A copy, since the message may be a small part of a large buffer that would otherwise be transferred in full.
    const bytes = new Uint8Array(message);
    this.#worker.postMessage(bytes, [bytes.buffer]);
    const answer = await new Promise<Answer>((resolve) => this.#waiting.push(resolve));
    if (answer) client.send(answer);
  }

  close(): void {
    void this.#worker?.terminate();
  }

  #start(): Worker {
    const worker = new Worker(entryPath("bomberland-evaluator"), {
      workerData: this.#options,
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: EVALUATOR_HEAP_MB },
    });
    let failure = "it was stopped";
    worker.on("message", (answer: Answer) => this.#waiting.shift()?.(answer));
    worker.on("error", (error) => {
      failure = messageOf(error);
    });
    worker.on("exit", () => {
      this.#worker = undefined;
      for (const resolve of this.#waiting.splice(0)) resolve(makeInfo(`The forward model failed: ${failure}`));
    });
    return worker;
  }
}
