import type { ProgramEvents } from "../program.ts";
import { PipeReader, PipeWriter } from "./pipes.ts";

/** A transport, as far as a running program needs to know it. */
export interface Channel {
  readonly queuedBytes: number;
  send(data: string | Uint8Array): void;
  hasUnreadInput?(): boolean;
  readOutput?(): void;
  closeInput(): void;
  /** The program is gone: delivers what it left, and releases everything. */
  finish(): void | Promise<void>;
}

export const NO_CHANNEL: Channel = { queuedBytes: 0, send: () => {}, closeInput: () => {}, finish: () => {} };

/** Standard input and output, or two named pipes. */
export class PipeChannel implements Channel {
  readonly #writer: PipeWriter;
  readonly #reader: PipeReader;

  constructor(input: number, output: number, events: ProgramEvents) {
    this.#writer = new PipeWriter(input, () => events.onClose("input"));
    this.#reader = new PipeReader(
      output,
      (bytes) => events.onData(bytes),
      () => events.onClose("output"),
    );
  }

  get queuedBytes(): number {
    return this.#writer.queuedBytes;
  }

  send(data: string | Uint8Array): void {
    this.#writer.write(data);
  }

  hasUnreadInput(): boolean {
    return this.#writer.hasUnread();
  }

  readOutput(): void {
    this.#reader.catchUp();
  }

  closeInput(): void {
    this.#writer.end();
  }

  finish(): void {
    this.#writer.destroy();
    this.#reader.finish();
  }
}
