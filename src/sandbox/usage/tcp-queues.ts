import { readFileSync, statSync } from "node:fs";
import { listProcFolder, unlessGone } from "./proc-files.ts";

const ESTABLISHED: string = "01";

/** Bytes that have arrived on the TCP connections of some processes, given by their folders in /proc, and are unread. */
export function unreadTcpBytes(processes: readonly string[]): number {
  const files = processes.flatMap((folder) =>
    listProcFolder(`${folder}/fd`).map((fd) => unlessGone(() => statSync(`${folder}/fd/${fd}`))),
  );
  const sockets = new Set(files.flatMap((file) => (file?.isSocket() ? file.ino : [])));
  let bytes = 0;
  for (const table of ["tcp", "tcp6"]) {
    for (const row of unlessGone(() => readFileSync(`${processes[0]}/net/${table}`, "latin1"))?.split("\n") ?? []) {
      const [, , , state, queues = "", , , , , inode] = row.trim().split(/ +/);
      if (state === ESTABLISHED && sockets.has(Number(inode))) bytes += Number.parseInt(queues.slice(9), 16);
    }
  }
  return bytes;
}
