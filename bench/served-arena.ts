import { once } from "node:events";
import { execa } from "execa";
import { packagePath } from "../src/base/package.ts";

/** Runs `sky serve` in `cwd` for as long as `work` takes, which gets its address. */
export async function withArena(cwd: string, work: (url: string) => Promise<void>): Promise<void> {
  const arena = execa(process.execPath, [packagePath("bin/sky.js"), "serve", "--port", "0"], { cwd, reject: false });
  try {
    const url = String(await Promise.race([once(arena.stdout, "data"), arena.then(({ stderr }) => stderr)])).trim();
    if (!url.startsWith("http")) throw new Error(`The arena did not start: ${url}`);
    await work(url);
  } finally {
    arena.kill();
    await arena;
  }
}
