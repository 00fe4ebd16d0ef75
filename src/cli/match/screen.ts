import { lookOf } from "../output.ts";
import type { Look } from "./frame-lines.ts";

const ENTER: string = "\x1b[?1049h\x1b[?25l";
const LEAVE: string = "\x1b[?25h\x1b[?1049l";

/** A terminal's alternate screen. On closing, the last picture is left in the ordinary one. */
export class Screen {
  readonly #stream: NodeJS.WriteStream;
  #shown: string[] | undefined;
  #closed: boolean = false;

  constructor(stream: NodeJS.WriteStream) {
    this.#stream = stream;
  }

  /** With one row kept for the footer. */
  get look(): Look {
    const look = lookOf(this.#stream);
    return { ...look, rows: look.rows ? look.rows - 1 : undefined };
  }

  show(lines: string[], footer: string = ""): void {
    if (this.#closed) return;
    if (!this.#shown) {
      this.#stream.write(ENTER);
      process.once("exit", this.close);
    }
    this.#shown = lines;
    this.#stream.write(`\x1b[H${[...lines, footer].map((line) => `\x1b[2K${line}`).join("\r\n")}\x1b[J`);
  }

  readonly close = (): void => {
    if (!this.#closed && this.#shown) this.#stream.write(`${LEAVE}${this.#shown.join("\n")}\n\n`);
    this.#closed = true;
    process.off("exit", this.close);
  };
}
