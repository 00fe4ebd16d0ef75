// What a client sends.
import { type Command, parseCommand } from "../command.ts";

/** A `name` that is too long to keep comes as `""`, which is refused like any empty one. */
export type Request = { kind: "name"; name: string } | { kind: "join" } | { kind: "quit" } | Command;

const MAX_NAME_LENGTH: number = 255;
/** A type byte, a name and a CR, and one more byte to tell that a line is longer. */
const KEPT_BYTES: number = MAX_NAME_LENGTH + 3;

/** Cuts a client's bytes into requests, the same way however they arrive. What is malformed is dropped. */
export class RequestReader {
  readonly #onRequest: (request: Request) => void;
  /** Empty between messages. */
  #line: string = "";

  constructor(onRequest: (request: Request) => void) {
    this.#onRequest = onRequest;
  }

  push(text: string): void {
    for (let index = 0; index < text.length; index++) {
      const byte = text[index] as string;
      if (this.#line === "") {
        if (byte === "j") this.#onRequest({ kind: "join" });
        else if (byte === "q") this.#onRequest({ kind: "quit" });
        else if ("nmad".includes(byte)) this.#line = byte;
      } else if (byte === "\n") this.#endLine();
      else if (this.#line.length < KEPT_BYTES) this.#line += byte;
    }
  }

  #endLine(): void {
    const line = this.#line;
    this.#line = "";
    if (line.startsWith("n")) {
      const name = line.slice(1, line.endsWith("\r") ? -1 : undefined);
      this.#onRequest({ kind: "name", name: name.length > MAX_NAME_LENGTH ? "" : name });
      return;
    }
    const command = parseCommand(line);
    if (command) this.#onRequest(command);
  }
}
