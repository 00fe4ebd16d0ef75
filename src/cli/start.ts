import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { Script } from "node:vm";
import { digest } from "../base/digest.ts";
import { cachePath, packagePath } from "../base/package.ts";

function readCache(path: string, stamp: Buffer): Buffer | undefined {
  try {
    const stored = readFileSync(path);
    return stored.subarray(0, stamp.length).equals(stamp) ? stored.subarray(stamp.length) : undefined;
  } catch {
    return undefined;
  }
}

function writeCache(path: string, content: Buffer): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.${process.pid}`, content, { flush: true });
    renameSync(`${path}.${process.pid}`, path);
  } catch {
    // Without a cache, Sky only starts more slowly.
  }
}

/**
 * Runs a bundle from the bytecode cached by its last use for `purpose`, since compiling takes longer than a short
 * match. Node itself does this only from version 22.
 */
export function start(bundle: string, purpose: string = ""): void {
  const file = packagePath("dist", `${bundle}.cjs`);
  const { size, ctimeMs } = statSync(file);
  const stamp = Buffer.from(digest(size, ctimeMs, process.version, process.arch));
  const cache = cachePath("bytecode", digest(file, purpose));
  const cachedData = readCache(cache, stamp);
  // The build leaves nothing but ASCII in it, which needs no decoding.
  const script = new Script(readFileSync(file).toString("latin1"), { filename: file, cachedData });
  if (!cachedData || script.cachedDataRejected) {
    process.once("exit", (code) => code === 0 && writeCache(cache, Buffer.concat([stamp, script.createCachedData()])));
  }
  script.runInThisContext()(createRequire(file), file);
}
