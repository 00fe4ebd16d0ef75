import { createServer, type Server } from "node:net";
import { setTimeout } from "node:timers/promises";
import { codeOf } from "./errors.ts";

const RETRY_MS: number = 50;

function tryLock(name: string): Promise<Server | undefined> {
  return new Promise((resolve, reject) => {
    const server = createServer((socket) => socket.destroy());
    server.on("error", (error) => (codeOf(error) === "EADDRINUSE" ? resolve(undefined) : reject(error)));
    // An abstract socket has no file, and the kernel frees it however its holder ends.
    server.listen({ path: `\0sky-${name}`, exclusive: true }, () => resolve(server));
  });
}

/** Does `work` while no other Sky process on this machine holds the lock of that name. */
export async function withLock<Result>(name: string, work: () => Promise<Result>): Promise<Result> {
  let lock = await tryLock(name);
  for (; !lock; lock = await tryLock(name)) await setTimeout(RETRY_MS);
  try {
    return await work();
  } finally {
    lock.close();
  }
}
