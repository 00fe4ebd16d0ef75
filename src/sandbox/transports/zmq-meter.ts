const GREETING_BYTES: number = 64;
const VERSION_OFFSET: number = 10;
const MORE: number = 1;
const LONG: number = 2;
const COMMAND: number = 4;

/** What an empty part costs in memory, so that a message cannot have endless ones. */
const PART_OVERHEAD: number = 64;
const MOST_COMMAND_BYTES: number = 4096;

/**
 * Follows the framing of ZMTP 3 to measure each message as it arrives. libzmq limits the size of a part, but holds
 * any number of parts, and disconnects an offender silently.
 */
export class ZmqMeter {
  /** Whole messages so far. */
  messages: number = 0;
  readonly #limit: number;
  #greeted: number = 0;
  #header: number[] = [];
  #bodyLeft: number = 0;
  #flags: number = COMMAND;
  #messageBytes: number = 0;

  constructor(limit: number) {
    this.#limit = limit;
  }

  push(bytes: Buffer): "fine" | "too-large" | "not-zmq" {
    for (let at = 0; at < bytes.length; ) {
      if (this.#bodyLeft > 0) {
        const taken = Math.min(this.#bodyLeft, bytes.length - at);
        at += taken;
        this.#bodyLeft -= taken;
        this.#countIfWhole();
        continue;
      }
      const byte = bytes[at++] ?? 0;
      if (this.#greeted < GREETING_BYTES) {
        if (!fitsGreeting(this.#greeted++, byte)) return "not-zmq";
      } else if (!this.#takeHeaderByte(byte)) return "too-large";
    }
    return "fine";
  }

  #takeHeaderByte(byte: number): boolean {
    this.#header.push(byte);
    const [flags = 0, ...size] = this.#header;
    if (size.length < (flags & LONG ? 8 : 1)) return true;
    this.#header = [];
    this.#flags = flags;
    this.#bodyLeft = size.reduce((sum, digit) => sum * 256 + digit, 0);
    if (flags & COMMAND) return this.#bodyLeft <= MOST_COMMAND_BYTES && !(flags & MORE);
    this.#messageBytes += this.#bodyLeft + (flags & MORE ? PART_OVERHEAD : 0);
    if (this.#messageBytes > this.#limit) return false;
    this.#countIfWhole();
    return true;
  }

  #countIfWhole(): void {
    if (this.#bodyLeft > 0 || this.#flags & (MORE | COMMAND)) return;
    this.messages++;
    this.#messageBytes = 0;
  }
}

/** Anything else would make libzmq fall back to an older framing. */
function fitsGreeting(offset: number, byte: number): boolean {
  if (offset === 0) return byte === 0xff;
  if (offset === VERSION_OFFSET - 1) return (byte & 1) === 1;
  return offset !== VERSION_OFFSET || byte >= 3;
}
