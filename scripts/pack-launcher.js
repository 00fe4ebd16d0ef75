// Adds a static launcher for this architecture to dist/, so that a packed Sky needs no compiler. Run it after the
// build, which empties that folder.
import { rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const bundle = new URL("../dist/pack-launcher.js", import.meta.url);
await build({
  entryPoints: [fileURLToPath(new URL("../src/sandbox/launch/launcher-binary.ts", import.meta.url))],
  outfile: fileURLToPath(bundle),
  bundle: true,
  format: "esm",
  platform: "node",
  packages: "external",
  logLevel: "warning",
});
const { compileLauncher, packedLauncherPath } = await import(bundle);
rmSync(bundle);
await compileLauncher(packedLauncherPath(), { mustBeStatic: true });
