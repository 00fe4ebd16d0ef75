// Makes all that a package holds: the bundle, its types and a static launcher.
import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const cwd = fileURLToPath(new URL("..", import.meta.url));
const tsc = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin/tsc");

await import("./build.js");
execFileSync(process.execPath, [tsc, "--project", "tsconfig.types.json"], { cwd, stdio: ["ignore", 2, 2] });
try {
  await import("./pack-launcher.js");
} catch (error) {
  // An install from git can still compile an ordinary launcher on first use.
  if (process.env.npm_command === "pack" || process.env.npm_command === "publish") throw error;
  console.error(`No static launcher was made: ${error.message}`);
}
