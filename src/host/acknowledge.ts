// A client without TCP_NODELAY holds back a small write until its last one is acknowledged, and Linux holds back
// acknowledgements for 40 ms in the hope of a reply to carry them. So a message in two pieces would take that long.
import { createRequire } from "node:module";
import type { Socket } from "node:net";
import { messageOf } from "../base/errors.ts";

type SetOption = (descriptor: number, level: number, name: number, value: Int32Array, size: number) => number;

const IPPROTO_TCP: number = 6;
const TCP_QUICKACK: number = 12;
const ON: Int32Array = Int32Array.of(1);

let setOption: SetOption | undefined;

/** Node has no call for this option, so it goes through the C library. */
function loadSetOption(): SetOption {
  try {
    const koffi = createRequire(import.meta.url)("#vendor/koffi").koffi();
    return koffi.load(null).func("int setsockopt(int, int, int, const int *, unsigned int)");
  } catch (error) {
    process.emitWarning(`Clients without TCP_NODELAY may wait 40 ms between writes: ${messageOf(error)}`);
    return () => -1;
  }
}

/**
 * Acknowledges everything that a TCP client sends as soon as it is read. Like any reader, this sets the socket flowing.
 */
export function acknowledgePromptly(socket: Socket): void {
  if (process.platform !== "linux" || socket.remoteFamily === undefined) return;
  setOption ??= loadSetOption();
  // The kernel forgets the option whenever it sees a prompt reply, so it is set after every read.
  socket.on("data", () => {
    const descriptor = (socket as Socket & { _handle: { fd: number } | null })._handle?.fd;
    if (descriptor !== undefined) setOption?.(descriptor, IPPROTO_TCP, TCP_QUICKACK, ON, ON.byteLength);
  });
}
